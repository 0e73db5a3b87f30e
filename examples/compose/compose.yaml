# Gatehouse with Redis and PostgreSQL, in front of an app that shows the headers it gets.
#
#   for name in GATEHOUSE_SECRET GATEHOUSE_ROOT_KEY REDIS_PASSWORD POSTGRES_PASSWORD; do
#     echo "$name=$(openssl rand -hex 32)"
#   done > .env
#   docker compose up --build
#
# Then open http://localhost:8080 and sign in as root, with GATEHOUSE_ROOT_KEY as the password.
name: gatehouse

services:
  gatehouse:
    build: ../..
    ports: ['127.0.0.1:8080:8080']
    environment:
      GATEHOUSE_UPSTREAM: http://app:80
      GATEHOUSE_PUBLIC_URL: http://localhost:8080
      GATEHOUSE_SECRET: ${GATEHOUSE_SECRET:?put it in .env}
      GATEHOUSE_ROOT_KEY: ${GATEHOUSE_ROOT_KEY:?put it in .env}
      GATEHOUSE_REDIS: redis://:${REDIS_PASSWORD:?put it in .env}@redis:6379
      GATEHOUSE_DATABASE: postgres://gatehouse:${POSTGRES_PASSWORD:?put it in .env}@postgres/gatehouse
    depends_on: [app, redis, postgres]
    # Longer than shutdownTimeout.
    stop_grace_period: 30s
    restart: unless-stopped

  app:
    image: traefik/whoami
    restart: unless-stopped

  redis:
    image: redis:7-alpine
    command: [redis-server, --appendonly, 'yes', --requirepass, '${REDIS_PASSWORD:?put it in .env}']
    volumes: ['redis:/data']
    restart: unless-stopped

  postgres:
    image: postgres:17-alpine
    environment:
      POSTGRES_USER: gatehouse
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?put it in .env}
    volumes: ['postgres:/var/lib/postgresql/data']
    restart: unless-stopped

volumes:
  redis:
  postgres:
