# The dashboard dialect, as docs/dialects.md describes it: gatehouse serve --config config/dashboard.yaml
listen: 127.0.0.1:3100

dialects:
  dashboard: {}

roles:
  user: { label: User }

upstreams:
  app:
    url: ${APP_URL:-http://127.0.0.1:3000}
routes:
  - { path: /, upstream: app }
