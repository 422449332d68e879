# Needs a file named .env beside it: see docs/running/deployment.md.
name: soillab

x-soillab: &soillab
  build: .
  env_file: .env
  environment:
    DATABASE_URL: postgres://soillab@db/soillab
    # Not in the URL, where some characters would need escaping.
    PGPASSWORD: &password ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    SOILLAB_BACKUP_COPIES: /backups
  volumes:
    - data:/data
    - backups:/backups
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging: &rotated
    driver: local
  restart: unless-stopped
  depends_on:
    migrate:
      condition: service_completed_successfully

services:
  db:
    image: postgres:17
    user: postgres
    environment:
      POSTGRES_USER: soillab
      POSTGRES_PASSWORD: *password
    volumes:
      - database:/var/lib/postgresql/data
    shm_size: 256mb
    healthcheck:
      # Over TCP, because while it sets itself up it answers on its socket only.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=soillab]
      interval: 5s
      start_period: 60s
    logging: *rotated
    restart: unless-stopped

  migrate:
    <<: *soillab
    command: [soillab, migrate, --no-input]
    restart: "no"
    healthcheck:
      disable: true
    depends_on:
      db:
        condition: service_healthy

  web:
    <<: *soillab
    ports:
      - "${SOILLAB_LISTEN:-127.0.0.1:8000}:8000"
    stop_grace_period: 40s

  worker:
    <<: *soillab
    command: [soillab, worker]
    healthcheck:
      # A worker that dies ends its container. This shows that it can reach a database of its own version.
      test: [CMD, soillab, migrate, --check, --skip-checks]
      interval: 2m
      timeout: 60s
    stop_grace_period: 2m

volumes:
  database:
  data:
  backups:
