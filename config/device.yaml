# The device dialect, as docs/dialects.md describes it: gatehouse serve --config config/device.yaml
dialects:
  device: {}

roles:
  ADMIN: { permissions: [users.manage, audit.read] }
  VENTANA: {}
  VENDEDOR: {}

upstreams:
  app:
    url: ${APP_URL:-http://127.0.0.1:3000}
routes:
  - { path: /, upstream: app }
