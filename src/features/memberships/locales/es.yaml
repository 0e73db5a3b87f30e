memberships.title: Organizaciones
memberships.noRoles: Sin roles
memberships.auditFilter: Membresías
memberships.own.lead: Trabajas en una a la vez, con los roles que tienes en ella.
memberships.own.empty: Aún no estás en ninguna organización.
memberships.own.current: Actual
memberships.own.noTenant: Sin organización
memberships.switch.title: Elige una organización
memberships.switch.button: Cambiar
memberships.switch.buttonNamed: Cambiar a {name}
memberships.switch.done: Has cambiado de organización.
memberships.new.title: Nueva organización
memberships.new.lead: Serás su primer miembro.
memberships.new.voidsCredentials: Un administrador definió cómo inicias sesión, y eso no debe dar acceso a otra organización. Por eso se eliminarán tu contraseña, tus segundos factores, tus claves de API y tus demás sesiones. Después, restablece tu contraseña por correo.
memberships.new.submit: Crear organización
memberships.new.done: Se creó la organización y ya estás en ella.
memberships.leave.title: ¿Salir de {name}?
memberships.leave.lead: Perderás tus roles y claves de API en ella. Solo sus administradores pueden volver a admitirte.
memberships.leave.button: Salir
memberships.leave.buttonNamed: Salir de {name}
memberships.leave.done: Has salido de la organización.
memberships.members.panelTitle: Miembros
memberships.members.title: Miembros de {name}
memberships.members.total: '{count, plural, one {# miembro} other {# miembros}}'
memberships.members.see: Ver los miembros
memberships.members.search: Nombre, correo o teléfono
memberships.members.empty: Esta organización no tiene miembros.
memberships.members.status: Estado
memberships.members.actions: Acciones
memberships.add.title: Añadir un miembro
memberships.add.toTenant: Añadir a una organización
memberships.add.lead: Si el administrador de otra organización definió cómo inicia sesión el usuario, se eliminan su contraseña, sus segundos factores, sus claves de API y sus sesiones.
memberships.add.userHint: Un nombre de usuario, un correo, un teléfono o un ID.
memberships.add.submit: Añadir miembro
memberships.add.done: Se añadió el miembro.
memberships.roles.title: Roles de {name} en {tenant}
memberships.roles.button: Cambiar roles
memberships.roles.buttonNamed: 'Cambiar roles: {name}'
memberships.remove.title: ¿Quitar a {name} de {tenant}?
memberships.remove.lead: Pierde de inmediato sus roles y claves de API en ella. Su cuenta se conserva.
memberships.remove.lastAdministratorLead: Es su último administrador, así que nadie de la organización podría gestionar a sus miembros. Su cuenta se conserva.
memberships.remove.buttonNamed: 'Quitar: {name}'
memberships.remove.done: Se quitó el miembro.
memberships.lastAdministrator: Es el último administrador de la organización.
memberships.sentence.uninvited: El administrador de una organización no puede añadir a nadie sin invitación.
memberships.sentence.alreadyMember: Ya es miembro.
memberships.sentence.notMember: No eres miembro de esa organización.
memberships.sentence.fixedTenant: Esta sesión está ligada a una sola organización.
memberships.event.tenant_switched: '{user} cambió a la organización {tenant}'
memberships.event.tenant_switched.noTenant: '{user} pasó a trabajar sin organización'
