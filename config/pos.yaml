# The pos dialect, as docs/dialects.md describes it: gatehouse serve --config config/pos.yaml
listen: 127.0.0.1:9154
authPath: /gatehouse # the dialect has /auth

dialects:
  pos: {}

permissions:
  categories_create: { description: Create categories }
  orders_create: { description: Create orders }

roles:
  Admin: { permissions: [categories_create, orders_create] }
  Cashier: { permissions: [orders_create] }

upstreams:
  app:
    url: ${APP_URL:-http://127.0.0.1:3000}
routes:
  - { path: /, upstream: app }
