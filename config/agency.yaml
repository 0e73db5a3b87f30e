# The agency dialect, as docs/dialects.md describes it: gatehouse serve --config config/agency.yaml
# An agency is a tenant: POST /auth/admin/tenants makes one, and its joinToken is the agency_token.
dialects:
  # As the API documents it, only /customer/login asks for a mailed code on a new device. A customer can then
  # avoid the code at /login. To close that way, remove deviceCheck and set signIn.verifyNewDevices: [Customer].
  agency: { deviceCheck: customer-login }

signIn:
  registration: { roles: [Customer] }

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
