# The agency dialect, as docs/dialects.md describes it: gatehouse serve --config config/agency.yaml
# An agency is a tenant: POST /auth/admin/tenants makes one, and its joinToken is the agency_token.
dialects:
  agency: {}

signIn:
  registration: { roles: [Customer] }
  verifyNewDevices: [Customer] # at the gateway's own sign-in too

roles:
  Agency: { permissions: [users.read] }
  Admin: { permissions: [users.manage] }
  Manager: {}
  Customer: {}

upstreams:
  app:
    url: ${APP_URL:-http://127.0.0.1:3000}
routes:
  - { path: /, upstream: app }
