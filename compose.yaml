# LocalStack in Docker, which is untested. `npm run local -- --emulator localstack` needs no Docker: see docs/cloud.md.
#   LOCALSTACK_AUTH_TOKEN=... docker compose up --detach --wait
#   npm run local:up -- --endpoint http://127.0.0.1:4566
services:
  localstack:
    image: ${LOCALSTACK_IMAGE:-localstack/localstack:latest}
    ports:
      - 127.0.0.1:4566:4566
    environment:
      LOCALSTACK_AUTH_TOKEN: ${LOCALSTACK_AUTH_TOKEN:-}
      DISABLE_EVENTS: 1
      # The stack's Lambdas are plain JavaScript, so they run on the host's architecture as well as on arm64.
      LAMBDA_IGNORE_ARCHITECTURE: 1
    volumes:
      # LocalStack runs each Lambda in a container of its own.
      - /var/run/docker.sock:/var/run/docker.sock
