# Two daemons that share one PostgreSQL. docs/service.md explains it.
# It has not been run under a Docker engine.

x-worker: &worker
  build: .
  restart: unless-stopped
  stop_grace_period: 45s
  depends_on:
    postgres:
      condition: service_healthy
  environment:
    # The password stands in a URL, so keep it to letters and digits.
    Drmv__Store: postgresql://drmv:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}@postgres:5432/drmv
    Drmv__Web__Url: http://0.0.0.0:5080
    Drmv__Web__Token: ${DRMV_TOKEN:?Set DRMV_TOKEN}
    # So that a Prometheus on this network can call the workers by name.
    Drmv__Web__AllowedHosts: worker-1,worker-2
    # Two portfolios on the demo's synthetic prices. Replace them with your own.
    Drmv__Portfolios__paper__Strategy__Preset: paper
    Drmv__Portfolios__steady__Strategy__Preset: steady

services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: drmv
      POSTGRES_DB: drmv
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the image's first start runs a passing server on its socket alone.
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=drmv", "--dbname=drmv"]
      interval: 5s
      retries: 24

  worker-1:
    <<: *worker
    ports:
      - 127.0.0.1:5080:5080

  worker-2:
    <<: *worker
    ports:
      - 127.0.0.1:5081:5080

volumes:
  postgres:
