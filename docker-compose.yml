# docker compose up --build --scale worker=4

x-unitroot: &unitroot
  build: .
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    redis:
      condition: service_healthy

services:
  api:
    <<: *unitroot
    command: ["unitroot", "serve", "--host", "0.0.0.0", "--port", "8000", "--workers", "0"]
    environment:
      UNITROOT_REDIS_URL: redis://redis:6379/0
      UNITROOT_DRAIN_SECONDS: "25"
      UNITROOT_API_KEYS: ${UNITROOT_API_KEYS:-}
      UNITROOT_CORS_ORIGINS: ${UNITROOT_CORS_ORIGINS:-}
    # Loopback only. Set UNITROOT_API_KEYS before publishing it wider.
    ports:
      - "127.0.0.1:8000:8000"
    networks: [default, private]
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz', timeout=4)
      interval: 10s
      timeout: 5s
      start_period: 30s

  worker:
    <<: *unitroot
    command: ["unitroot", "worker"]
    environment:
      UNITROOT_REDIS_URL: redis://redis:6379/0
    networks: [private]
    healthcheck:
      test: ["CMD", "unitroot", "check-worker"]
      interval: 30s
      timeout: 15s
      start_period: 30s

  # Never publish it: whoever can write to this Redis can run code on the workers.
  redis:
    image: redis:7.4-alpine
    restart: unless-stopped
    command:
      - redis-server
      - --appendonly
      - "yes"
      - --appendfsync
      - always
      - --maxmemory-policy
      - noeviction
    volumes:
      - redis-data:/data
    networks: [private]
    healthcheck:
      # redis-cli exits with 0 while the server is still loading, so look at the answer.
      test: ["CMD-SHELL", "redis-cli -p 6379 ping | grep -q PONG"]
      interval: 5s
      timeout: 3s
      start_period: 60s

networks:
  private:
    internal: true

volumes:
  redis-data:
