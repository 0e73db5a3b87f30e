# Sign-in in front of one app: gatehouse serve --config config/minimal.yaml
upstreams:
  app:
    url: http://127.0.0.1:3000
routes:
  - { path: /, upstream: app }
