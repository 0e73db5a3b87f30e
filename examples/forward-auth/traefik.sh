#!/bin/sh
# Forward auth with Traefik. These are its start-up settings, as flags because its own file takes no variables.
exec traefik \
  --global.checkNewVersion=false \
  --global.sendAnonymousUsage=false \
  --entryPoints.web.address="127.0.0.1:${PROXY_PORT:-8000}" \
  --providers.file.filename="$(dirname "$0")/traefik-routes.yaml"
