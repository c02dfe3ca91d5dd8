# The settings come from a file named .env beside this one: see docs/going-public.md.
name: contest-robot

x-logging: &logging
  driver: json-file
  options: { max-size: 10m, max-file: "5" }

x-robot: &robot
  build: .
  init: true
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  logging: *logging
  # For MAILBOX_CA_FILE=/certificates/NAME.pem and the like.
  volumes: ["data:/data", "${CERTIFICATES:-./deploy}:/certificates:ro"]
  environment:
    DATABASE_URL: postgresql://robot:${POSTGRES_PASSWORD:?Set it in .env}@postgres/robot
    REDIS_URL: redis://redis/0
    SECRET_KEY: ${SECRET_KEY:?Set it in .env}
    SITE_URL: ${SITE_URL:?Set it in .env}
    TRUSTED_PROXIES: ${TRUSTED_PROXIES:-${SUBNET:-172.29.73.0/24}}
    ALLOWED_HOSTS: ${ALLOWED_HOSTS:-}
    EMAIL_URL: ${EMAIL_URL:-}
    DEFAULT_FROM_EMAIL: ${DEFAULT_FROM_EMAIL:-}
    MAILBOX_URL: ${MAILBOX_URL:-}
    MAILBOX_ADDRESS: ${MAILBOX_ADDRESS:-}
    MAILBOX_CA_FILE: ${MAILBOX_CA_FILE:-}
    EXCHANGE_ALLOWED_NETWORKS: ${EXCHANGE_ALLOWED_NETWORKS:-}
    EXCHANGE_CA_FILE: ${EXCHANGE_CA_FILE:-}
    API_READS_PER_MINUTE: ${API_READS_PER_MINUTE:-}
    API_WRITES_PER_MINUTE: ${API_WRITES_PER_MINUTE:-}
    UPLOADS_PER_HOUR: ${UPLOADS_PER_HOUR:-}
    UNPROVED_ADDRESSES_PER_HOUR: ${UNPROVED_ADDRESSES_PER_HOUR:-}
    KEEP_PERSONAL_DATA_DAYS: ${KEEP_PERSONAL_DATA_DAYS:-}
    MAILS_PER_DAY: ${MAILS_PER_DAY:-}
    BACKUPS_KEPT: ${BACKUPS_KEPT:-}
    DATABASE_CONNECTIONS: ${DATABASE_CONNECTIONS:-}
    WEB_PROCESSES: ${WEB_PROCESSES:-}
    WORKER_PROCESSES: ${WORKER_PROCESSES:-}
  depends_on:
    prepare: { condition: service_completed_successfully }

# Passes while scheduled tasks get done, which takes both the scheduler and a worker.
x-tasks-get-done: &tasks-get-done
  test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://web:8000/health/worker')"]
  interval: 30s
  timeout: 10s
  start_period: 3m

services:
  prepare:
    <<: *robot
    command: [contest-robot, manage, prepare]
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }

  web:
    <<: *robot
    ports: ["127.0.0.1:${PORT:-8000}:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/health')"]
      interval: 30s
      timeout: 10s
      start_period: 30s

  worker:
    <<: *robot
    command: [celery, --app, robot, worker, --without-gossip, --without-mingle, --without-heartbeat]
    healthcheck: *tasks-get-done

  scheduler:
    <<: *robot
    command: [celery, --app, robot, beat]
    healthcheck: *tasks-get-done

  proxy:
    profiles: [public]
    image: caddy:2
    restart: unless-stopped
    logging: *logging
    ports: ["80:80", "443:443", "443:443/udp"]
    environment:
      SITE_URL: ${SITE_URL:?Set it in .env}
      ROBOT_ADDRESS: web:8000
    volumes: ["./deploy/Caddyfile:/etc/caddy/Caddyfile:ro", "certificates:/data"]

  postgres:
    image: postgres:18
    user: postgres
    restart: unless-stopped
    logging: *logging
    # Statements and the details of errors quote people's data.
    command: [postgres, -c, log_min_error_statement=panic, -c, log_error_verbosity=terse]
    environment:
      POSTGRES_USER: robot
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
      POSTGRES_INITDB_ARGS: --locale-provider=builtin --builtin-locale=C.UTF-8
    volumes: ["postgres:/var/lib/postgresql"]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=robot]
      interval: 5s
      start_period: 1m

  redis:
    image: redis:7
    user: redis
    restart: unless-stopped
    logging: *logging
    # It saves nothing: what must last is in PostgreSQL.
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

# Pinned, since TRUSTED_PROXIES names it.
networks:
  default:
    ipam:
      config:
        - subnet: ${SUBNET:-172.29.73.0/24}

volumes:
  certificates:
  data:
  postgres:
