FROM python:3.13-slim-bookworm

RUN useradd --create-home --uid 10001 burstfront
COPY requirements/runtime.txt /src/requirements.txt
RUN pip install --no-cache-dir --no-deps --requirement /src/requirements.txt
COPY pyproject.toml openapi.yaml README.md LICENSE /src/
COPY burstfront /src/burstfront
COPY service /src/service
COPY worker /src/worker
COPY migrations /src/migrations
RUN pip install --no-cache-dir --no-deps --no-build-isolation /src

USER burstfront
WORKDIR /home/burstfront
# Writable, because the kernels are compiled again on a processor unlike the builder's.
ENV NUMBA_CACHE_DIR=/home/burstfront/kernels
RUN python -c "from burstfront.search.compile import compile_kernels; compile_kernels()"

EXPOSE 8000
CMD ["python", "-m", "burstfront.service", "--host", "0.0.0.0", "--port", "8000"]
