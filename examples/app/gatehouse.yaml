# `npm start` uses this file, and gives the upstream `app` its address.
dataDir: ../../data
routes:
  # Whatever the other two do not name needs sign-in, the WebSocket at /live too.
  - { path: /, upstream: app }
  - { path: /admin, roles: [admin], upstream: app }
  - { path: /public, access: public, upstream: app }
