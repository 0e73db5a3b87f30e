# The console dialect, as docs/dialects.md describes it: gatehouse serve --config config/console.yaml
dialects:
  console:
    rootEmail: root@localhost

signIn: { phoneRegion: CO }

scopeTypes:
  global: Global
  country: Pais
  city: Ciudad
  zippi_branch: Sucursal Zippi
  business_group: Grupo empresarial
  business: Negocio / marca
  business_branch: Sucursal de negocio
  self: Propio

permissions:
  dashboard.read: { description: See the dashboard }
  orders.read: { description: See orders }
  orders.manage: { description: Run orders, implies: [orders.read] }
  clients.read: { description: See clients }
  catalog.read: { description: See the catalogue }
  catalog.create: { description: Add to the catalogue }
  catalog.update: { description: Change the catalogue }
  catalog.delete: { description: Remove from the catalogue }
  catalog.manage:
    description: Run the catalogue
    implies: [catalog.read, catalog.create, catalog.update, catalog.delete]
  admins.read: { description: See administrators and roles, implies: [users.read] }

roles:
  admin:
    surface: superadmin_panel
    homeRoute: /app/admin
    modules: [dashboard, orders, clients, audit]
    defaultScope: global
  super_admin:
    label: Super administrador
    description: Gestiona toda la plataforma.
    surface: superadmin_panel
    homeRoute: /app/admin
    modules: [dashboard, orders, clients, audit]
    defaultScope: global
    consoleAccess: true
    permissions:
      [
        dashboard.read,
        orders.manage,
        clients.read,
        catalog.manage,
        admins.read,
        users.manage,
        audit.read,
        audit.export,
      ]
  city_admin:
    label: Administrador ciudad
    description: Gestiona la operacion, negocios, domiciliarios, soporte y finanzas de una ciudad.
    surface: admin_panel
    homeRoute: /app/admin/city
    modules: [dashboard, orders, clients]
    defaultScope: city
    consoleAccess: true
    permissions: [dashboard.read, orders.read, orders.manage]
  customer:
    label: Cliente
    description: Hace pedidos y los sigue.
    surface: client_app
    homeRoute: /app/cliente
    modules: [client_app]
    defaultScope: self
    permissions: [orders.read, clients.read]

upstreams:
  app:
    url: ${APP_URL:-http://127.0.0.1:3000}
routes:
  - { path: /, upstream: app }
