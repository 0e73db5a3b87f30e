invitations.mail.subject: '{brand}: Tienes una invitación'
invitations.mail.toTenant: Te han invitado a unirte a «{tenant}» en {brand}.
invitations.mail.toNoTenant: Te han invitado a {brand}.
invitations.mail.button: Abrir la invitación
invitations.mail.body: |-
  {opening} Para ver la invitación y aceptarla, abre este enlace:

  {link}

  Sirve una sola vez, durante {days, plural, one {# día} other {# días}}, y solo para esta dirección. No se lo des a nadie.

  Si no quieres unirte, ignora este correo.
invitations.title: Invitaciones
invitations.list.lead: Las que aún no se han aceptado. Para reenviar una, invita a la misma dirección.
invitations.list.search: Correo o ID de organización
invitations.list.empty: No hay invitaciones pendientes.
invitations.list.expires: Caduca
invitations.list.actions: Acciones
invitations.list.total: '{count, plural, =0 {Ninguna pendiente} one {# pendiente} other {# pendientes}}'
invitations.list.see: Ver las invitaciones
invitations.new.title: Invitar a alguien
invitations.new.lead: Recibirá por correo un enlace que sirve una sola vez, durante siete días.
invitations.new.noTenant: Sin organización, los roles alcanzan a todas las organizaciones.
invitations.new.submit: Enviar invitación
invitations.new.done: Se envió la invitación.
invitations.revoke.title: ¿Revocar la invitación de {email}?
invitations.revoke.lead: Su enlace deja de funcionar de inmediato.
invitations.revoke.button: Revocar
invitations.revoke.buttonNamed: 'Revocar: {email}'
invitations.revoke.done: Se revocó la invitación.
invitations.link.title: Únete a {name}
invitations.link.invitedBy: Te invita
invitations.link.accept: Aceptar invitación
invitations.link.voidsCredentials: El administrador de otra organización definió cómo inicias sesión, y eso no debe dar acceso a esta. Por eso se eliminarán tu contraseña, tus segundos factores, tus claves de API y tus demás sesiones. Esta sesión seguirá abierta, y después podrás restablecer tu contraseña por correo.
invitations.link.createAccount: Crear cuenta y unirme
invitations.link.hasAccount: Esta dirección ya tiene una cuenta. Inicia sesión para aceptar.
invitations.link.signInElsewhere: Inicia sesión con esta dirección para aceptar.
invitations.link.notMine: Yo no creé esa cuenta
invitations.link.reclaim: Puede que alguien haya registrado tu dirección. Elige una contraseña para quedarte con la cuenta. Se eliminan su contraseña anterior, sus segundos factores, sus claves de API y sus sesiones.
invitations.link.reclaimSubmit: Recuperar la cuenta y unirme
invitations.link.otherAccount: Has iniciado sesión como {user}, y esta invitación es para otra dirección.
invitations.link.accepted: Has aceptado esta invitación.
invitations.link.unusable: Esta invitación no se puede usar
invitations.sentence.signInOrChoose: Inicia sesión con la dirección invitada, o elige una contraseña para una cuenta nueva.
invitations.sentence.otherAddress: Esta invitación es para una dirección de correo distinta de la de tu cuenta.
invitations.sentence.acceptOwn: No puedes aceptar tu propia invitación.
invitations.sentence.noPasswords: Aquí no se usan contraseñas. Inicia sesión a través de un proveedor.
invitations.sentence.hasAccount: Esta dirección ya tiene una cuenta. Inicia sesión en ella y acepta después la invitación.
invitations.sentence.noSuchInvitation: Esa invitación no existe.
invitations.sentence.inviteSelf: No puedes invitar a tu propia dirección.
invitations.sentence.senderLostRights: Quien envió esta invitación ya no puede conceder lo que ofrece. Pide una nueva a un administrador.
