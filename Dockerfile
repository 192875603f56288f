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

# Writable, because the kernels are compiled again on a processor unlike the builder's. Another user
# id, or a read-only file system, gets a copy of them under /tmp.
ENV NUMBA_CACHE_DIR=/var/cache/burstfront
RUN install --directory --owner burstfront --mode 755 $NUMBA_CACHE_DIR
USER burstfront
WORKDIR /home/burstfront
RUN python -c "from burstfront.search.compile import compile_kernels; compile_kernels()"

EXPOSE 8000
CMD ["python", "-m", "burstfront.service", "--host", "0.0.0.0", "--port", "8000"]
