# cp .env.example .env, set the two passwords, then: docker compose up --detach --build
name: hullwatch

x-hullwatch: &hullwatch
  build: .
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  env_file: [.env]
  environment:
    HULLWATCH_DATABASE_URL: postgresql://hullwatch:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/hullwatch
    HULLWATCH_BROKER_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
  volumes: ["./site:/site"]
  logging: &bounded-logs
    driver: local

x-after-migration: &after-migration
  migrate: {condition: service_completed_successfully}
  redis: {condition: service_healthy}

x-doctor-timing: &doctor-timing
  interval: 60s
  timeout: 30s
  start_period: 60s

services:
  postgres:
    image: postgres:17
    user: postgres
    restart: unless-stopped
    environment:
      POSTGRES_USER: hullwatch
      POSTGRES_DB: hullwatch
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    ports: ["127.0.0.1:${POSTGRES_PORT:-5432}:5432"]
    volumes: ["postgres:/var/lib/postgresql/data"]
    logging: *bounded-logs
    healthcheck:
      # Over TCP, because the server that first fills the volume listens only on a socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, hullwatch]
      interval: 5s
      retries: 12

  # Redis only wakes workers, so it saves nothing: all pending work is in PostgreSQL.
  redis:
    image: redis:7
    user: redis
    restart: unless-stopped
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    ports: ["127.0.0.1:${REDIS_PORT:-6379}:6379"]
    logging: *bounded-logs
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 5s
      retries: 12

  migrate:
    <<: *hullwatch
    command: [db, upgrade]
    depends_on:
      postgres: {condition: service_healthy}

  worker:
    <<: *hullwatch
    command: [worker]
    restart: unless-stopped
    stop_grace_period: 60s
    depends_on: *after-migration
    healthcheck:
      <<: *doctor-timing
      test: [CMD, hullwatch, doctor, --only, broker]

  beat:
    <<: *hullwatch
    command: [beat]
    restart: unless-stopped
    depends_on: *after-migration
    healthcheck:
      <<: *doctor-timing
      test: [CMD, hullwatch, doctor, --only, sweep]

volumes:
  postgres:
