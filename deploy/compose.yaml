# PostgreSQL and two silos with mutual TLS. docs/cluster.md says how to make ./secrets first.
name: sidelobe

x-silo: &silo
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  # The silos read the secrets as the user who owns them.
  user: "${SIDELOBE_UID:-1000}"
  environment:
    SIDELOBE_STORE: postgres://sidelobe@postgres/sidelobe
    SIDELOBE_TLS: /tls
  secrets: [password]
  volumes: ["./secrets/silo:/tls:ro"]
  depends_on:
    postgres:
      condition: service_healthy
  restart: unless-stopped
  stop_grace_period: 30s

services:
  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: sidelobe
      POSTGRES_PASSWORD_FILE: /run/secrets/password
    secrets: [password]
    volumes: ["data:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=sidelobe]
      interval: 2s
      retries: 30
    restart: unless-stopped

  # A gateway can be forwarded only to the same port on loopback.
  silo-1:
    <<: *silo
    command: [silo, --address, silo-1, --password-file, /run/secrets/password]
    ports: ["127.0.0.1:30000:30000"]

  silo-2:
    <<: *silo
    command: [silo, --address, silo-2, --gateway-port, "30001", --password-file, /run/secrets/password]
    ports: ["127.0.0.1:30001:30001"]

secrets:
  password:
    file: ./secrets/password

volumes:
  data:
