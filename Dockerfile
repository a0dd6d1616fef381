FROM python:3.11.14-slim-bookworm

# As process 1, tini passes signals on and reaps the children of a worker that was killed.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends tini \
    && rm -r /var/lib/apt/lists

# `docker stop` allows 10 s: 5 for requests in flight, and the rest for the workers and Redis.
ENV PYTHONUNBUFFERED=1 \
    PIP_NO_CACHE_DIR=1 \
    PIP_DISABLE_PIP_VERSION_CHECK=1 \
    NUMBA_CACHE_DIR=/var/cache/unitroot \
    UNITROOT_DRAIN_SECONDS=5 \
    UNITROOT_HOST=0.0.0.0 \
    UNITROOT_DATA_DIR=/data

# Dependencies first, so that a change to the source does not install them again.
COPY requirements/build.txt requirements/runtime.txt /src/requirements/
RUN pip install --requirement /src/requirements/build.txt --requirement /src/requirements/runtime.txt

COPY pyproject.toml README.md /src/
COPY core /src/core
COPY service /src/service
RUN pip install --no-deps --no-build-isolation /src \
    && useradd --uid 10001 --create-home unitroot \
    && install --directory --owner unitroot /data /var/cache/unitroot

USER 10001
WORKDIR /home/unitroot

# The kernels are compiled for this processor. On another model, a container compiles its own
# while it answers.
RUN python -c "from unitroot.warmup import warm_up; warm_up(print)"

# The embedded Redis's jobs. Name the volume, or a new container starts without them.
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import os, urllib.request as r; p = os.getenv('UNITROOT_PORT', ''); r.urlopen('http://127.0.0.1:%s/healthz' % (p if p.isdigit() else 8000), timeout=4)"]
ENTRYPOINT ["tini", "--"]
CMD ["unitroot", "serve"]
