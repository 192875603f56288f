# Needs a file .env with two passwords, and any BURSTFRONT_* settings: see docs/operations.md.

# Docker's default keeps every line for ever.
x-logging: &logging
  driver: json-file
  options:
    max-size: 64m
    max-file: "3"

x-burstfront: &burstfront
  build: .
  logging: *logging
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  env_file: .env
  environment:
    BURSTFRONT_DATABASE_URL: ${BURSTFRONT_DATABASE_URL:-postgresql://burstfront:${POSTGRES_PASSWORD:?set it in .env}@postgres/burstfront}
    BURSTFRONT_REDIS_URL: ${BURSTFRONT_REDIS_URL:-redis://:${REDIS_PASSWORD:?set it in .env}@redis/0}
  depends_on:
    migrate:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

# /dev/shm is emptied when a container restarts, so the file is never left from an earlier life.
x-worker-health: &worker-health
  test: [CMD, test, -e, /dev/shm/ready]
  interval: 10s
  start_period: 300s

services:
  postgres:
    # PostGIS's own image is for amd64 only.
    build:
      context: .
      dockerfile_inline: |
        FROM postgres:17-trixie
        RUN apt-get update \
            && apt-get install --yes --no-install-recommends \
                postgresql-17-postgis-3 postgresql-17-postgis-3-scripts \
            && rm -rf /var/lib/apt/lists/*
    command: [postgres, --max_connections=300, --shared_buffers=256MB, --jit=off]
    restart: unless-stopped
    logging: *logging
    shm_size: 256m
    environment:
      POSTGRES_USER: burstfront
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # By TCP, which the image's temporary first server does not answer.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=burstfront]
      interval: 5s
      start_period: 120s

  redis:
    image: redis:7.2
    logging: *logging
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    restart: unless-stopped
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s

  migrate:
    <<: *burstfront
    command: [burstfront, migrate]
    restart: "no"
    depends_on:
      postgres:
        condition: service_healthy

  api:
    <<: *burstfront
    command: [python, -m, burstfront.service, --host, 0.0.0.0, --port, "8000"]
    ports:
      - "${API_ADDRESS:-127.0.0.1:8000}:8000"
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request; urllib.request.urlopen("http://127.0.0.1:8000/readyz")
      interval: 10s
      start_period: 300s

  worker:
    <<: *burstfront
    command: [python, -m, burstfront.worker, search, --ready-file, /dev/shm/ready]
    deploy:
      replicas: ${WORKERS:-1}
    healthcheck: *worker-health

  ingest:
    <<: *burstfront
    command: [python, -m, burstfront.worker, ingest, --ready-file, /dev/shm/ready]
    healthcheck: *worker-health

  sweep:
    <<: *burstfront
    command: [python, -m, burstfront.worker, sweep, --ready-file, /dev/shm/ready]
    healthcheck: *worker-health

volumes:
  database:
