# A single-page app and its API, with roles: gatehouse serve --config config/full.yaml
# It runs as it is. Variables come from the environment, or from a .env beside this file.
# docs/configuration.md describes every key.

listen: 127.0.0.1:${PORT:-8080}
publicUrl: ${PUBLIC_URL:-} # the address that users open; https makes the cookies Secure
redis: ${REDIS_URL:-} # when empty, sessions are kept in dataDir
dataDir: ./data

session:
  accessTtl: 5m
  idleTimeout: 12h
  maxAge: 7d

permissions:
  orders.read: { description: See orders }
  orders.manage: { description: Place and cancel orders, implies: [orders.read] }

roles:
  viewer: { label: Viewer, permissions: [orders.read] }
  clerk: { label: Clerk, permissions: [orders.manage] }

upstreams:
  web:
    url: ${WEB_URL:-http://127.0.0.1:5173}
  api:
    url: ${API_URL:-http://127.0.0.1:3000}
    timeout: 10s
    identityHeaders:
      X-User-Permissions: permissions
      Remote-User: { from: [username, email] }

# The most specific route wins, whatever the order, and inherits nothing from the others.
routes:
  - { path: /, access: public, upstream: web }
  - { path: /api, upstream: api }
  - { path: /api/catalogue, access: optional, upstream: api }
  - { path: /api/orders, permissions: [orders.read], upstream: api }
  - { path: /api/orders, methods: [POST, PUT, PATCH, DELETE], permissions: [orders.manage], upstream: api }
  - { path: /api/reports, roles: [admin], upstream: api }
