common.cancel: Cancelar
common.continue: Continuar
common.save: Guardar
common.saveChanges: Guardar cambios
common.delete: Eliminar
common.remove: Quitar
common.replace: Reemplazar
common.verify: Verificar
common.none: Ninguno
common.or: '{first} o {second}'
common.signIn: Iniciar sesión
common.signOut: Cerrar sesión
common.endSession: Cerrar la sesión
common.changePassword: Cambiar contraseña
common.sendNewCode: Enviar un código nuevo
common.seeAccount: Ver tu cuenta
common.backToAccount: Volver a tu cuenta
common.backToSignIn: Volver al inicio de sesión
common.createAccount: Crear una cuenta
common.time: '{date}, {time} UTC'
common.neverUsed: Sin usar
common.lastUsed: 'Último uso: {time}'
common.created: 'Creación: {time}'
heading.account: Tu cuenta
heading.profile: Perfil
heading.signingIn: Inicio de sesión
heading.sessions: Sesiones
heading.oneMoreStep: Un paso más
field.id: ID
field.name: Nombre
field.user: Usuario
field.username: Nombre de usuario
field.email: Correo electrónico
field.locale: Idioma
field.phone: Teléfono
field.password: Contraseña
field.currentPassword: Contraseña actual
field.newPassword: Contraseña nueva
field.pin: PIN
field.code: Código
field.credential: Llave de acceso
field.tenant: Organización
field.tenantName: Nombre de la organización
field.joinToken: Token de ingreso
field.role: Rol
field.roles: Roles
field.permissions: Permisos
field.reason: Motivo
field.scope: Ámbito
field.attributes: Atributos
field.confirmation: Confirmación
field.expiresIn: Caduca en
field.from: Desde
field.to: Hasta
field.url: URL
field.address: Dirección
field.page: Página
form.optionalLabel: '{label}<muted> (opcional)</muted>'
form.fieldError: <strong>{field}:</strong> {error}
form.partOfField: '{field} ({part})'
form.tenantHint: El ID o el nombre de una organización existente.
form.lockedRole: No puedes asignar ni quitar este rol.
form.mappedRoles: '{source} asigna estos roles según sus grupos y deshará cualquier cambio hecho aquí.'
form.otherRoles: Otros roles
form.otherRolesHint: Los nombres que usen tus aplicaciones, separados por comas.
form.passwordHint: Al menos {length, plural, one {# carácter} other {# caracteres}}.
form.passwordAgainHint: Vuelve a escribirla. Al menos {length, plural, one {# carácter} other {# caracteres}}.
form.conflict: No se guardó nada, porque esto ha cambiado desde que se abrió el formulario. Ahora muestra lo guardado, con tus cambios encima. Revísalo y vuelve a guardar.
form.retryInSeconds: Ha habido demasiados intentos. Inténtalo de nuevo en {count, plural, one {# segundo} other {# segundos}}.
form.retryInMinutes: Ha habido demasiados intentos. Inténtalo de nuevo en {count, plural, one {# minuto} other {# minutos}}.
form.retryInHours: Ha habido demasiados intentos. Inténtalo de nuevo en {count, plural, one {# hora} other {# horas}}.
form.show: Mostrar
form.hide: Ocultar
form.confirmOwnRights: Quitar estos derechos a mi propia cuenta
form.ownAccount: Esta es tu propia cuenta. No podrás deshacer esto por ti mismo.
mailedCode.checkMail: Revisa tu correo
mailedCode.enter: Escribe el código del correo que enviamos a {email}. Sirve durante {minutes, plural, one {# minuto} other {# minutos}}.
mailedCode.requested: Has pedido un código nuevo. El anterior ya no funciona.
mailedCode.startAgain: Empezar de nuevo
mailedCode.needNew: Necesitas un código nuevo
mailedCode.usedUp: El código ya no sirve tras demasiados intentos fallidos. Pide uno nuevo.
copy.done: Copiado
copy.failed: No se pudo copiar
layout.title: '{title} · {brand}'
layout.skipToContent: Saltar al contenido
layout.sections: Secciones
layout.menu: Menú
layout.console: Consola
layout.group.people: Personas
layout.group.connections: Conexiones
layout.group.gateway: Pasarela
layout.forwarding: Un momento
layout.version: Gatehouse {version}
error.title.forbidden: No tienes acceso
error.title.notFound: Página no encontrada
error.title.rateLimited: Demasiadas solicitudes
error.title.tooManyRequests: Demasiados intentos
error.title.badGateway: Este servicio no responde
error.title.unavailable: No disponible por el momento
error.title.timeout: Esto está tardando demasiado
error.title.server: Algo salió mal
error.title.client: Eso no funcionó
error.signedOut.title: Tu sesión está cerrada
error.signedOut.lead: El formulario no se envió. Inicia sesión y envíalo de nuevo. Para conservar lo que escribiste, vuelve atrás y cópialo antes.
error.needsSecondFactor.title: Hace falta un paso más
error.needsSecondFactor.lead: El formulario no se envió. Confirma tu segundo factor y envíalo de nuevo. Para conservar lo que escribiste, vuelve atrás y cópialo antes.
error.binding.title: Protegiendo tu sesión
error.binding.lead: Tu navegador está vinculando esta sesión a tu dispositivo. Tardará un momento.
error.notBound.title: Hace falta una sesión vinculada al dispositivo
error.notBound.lead: Tu navegador no ha vinculado esta sesión a tu dispositivo, lo que impide que una copia funcione en otro lugar. Vuelve a iniciar sesión con un navegador que pueda hacerlo, como un Chrome reciente.
error.deviceProof.title: No se pudo confirmar este dispositivo
error.deviceProof.lead: Esta sesión solo funciona en el dispositivo en el que se inició, y el navegador no ha demostrado que sea este.
error.deviceProof.quota: Tu navegador ha confirmado este dispositivo demasiadas veces en poco tiempo. Tu sesión sigue abierta. Inténtalo de nuevo en unos minutos.
error.deviceProof.unreachable: Tu navegador no pudo conectar con el servidor para confirmar este dispositivo. Tu sesión sigue abierta.
error.deviceProof.formNotSent: El formulario no se envió.
error.signInAgain: Volver a iniciar sesión
error.askAdministrator: '{explanation} Si necesitas acceso, pídeselo a un administrador.'
error.requestId: Solicitud {id}
error.tryAgain: Reintentar
error.frontPage: Ir a la página principal
error.switchTenant: Cambiar de organización
error.switchUser: Iniciar sesión con otra cuenta
error.mayBeRemoved: '{explanation} Puede que se haya eliminado.'
error.backToList: Volver a la lista
profile.active: Activo
profile.verified: Verificado
profile.unverified: Sin verificar
profile.disabled: Desactivado
session.none: No hay ninguna sesión abierta.
session.byActor: Acceso de soporte de {actor}
session.actingAs: Eres {actor} y actúas como {name}. No puedes modificar la cuenta.
session.stopActing: Volver a mi cuenta
session.current: Esta sesión
session.browserOnSystem: '{browser} en {system}'
session.unknownDevice: Dispositivo desconocido
session.unknownAddress: Dirección desconocida
session.byMethod: Con {method}
session.byMethodAndSecondFactor: Con {method} y un segundo factor
session.method.password: contraseña
session.method.passkey: llave de acceso
session.method.emailCode: código por correo
session.method.registration: registro
session.method.invitation: invitación
session.method.directory: contraseña del directorio ({directory})
session.method.provider: inicio de sesión único ({provider})
session.end: Cerrar
session.endNamed: Cerrar {device}
session.began: 'Inicio de sesión: {time}'
session.bound: Vinculada al dispositivo
session.endOthers: Cerrar las demás sesiones
session.endOthersHint: Si has perdido el dispositivo, su sesión seguirá abierta a menos que hagas esto.
list.empty: No hay coincidencias.
list.andOthers: y otros
list.search: Buscar
list.pages: Páginas
list.range: '{first, number}–{last, number} de {total, number}'
list.emptyRange: 0 de {total, number}
list.previous: Anterior
list.next: Siguiente
list.pastTheEnd: La lista termina antes de esta página. <link>Ir a la primera página</link>
conflict.title: Qué ha cambiado mientras tanto
conflict.field: Campo
conflict.before: Tu formulario mostraba
conflict.after: Guardado ahora
notice.saved: Se guardaron los cambios.
notice.sessionEnded: Se cerró la sesión.
notice.sessionsEnded: Se cerraron las sesiones.
notice.alreadySent: Ese formulario ya se había enviado, así que esta vez no se hizo nada.
notice.stillRunning: Ese formulario aún se está procesando. Comprueba si tuvo efecto antes de enviarlo de nuevo.
notice.stepExpired: Ese paso ha caducado o ya se completó. Inicia sesión para empezar de nuevo.
sentence.adminNetwork: No se puede acceder a la administración desde tu red.
sentence.routeNetwork: No se puede acceder a esto desde tu red.
sentence.formTooLarge: Los datos enviados superan los {limit} KB.
sentence.tooManyFields: El formulario tiene más de {limit} campos.
sentence.uploadTooLarge: Los datos enviados superan el límite de esta ruta, de {limit} bytes.
sentence.unreadableBody: No se pudieron leer los datos enviados.
sentence.enterAgain: Vuelve a escribirla.
sentence.otherTenant: Estás en una organización distinta de la que usabas al abrir este formulario. Vuelve a la anterior, o envíalo de nuevo para usar esta.
sentence.otherHost: Esto no se puede hacer en esta dirección. Ve a {url}/account.
sentence.confirmOwnRights: Esto quita derechos a tu propia cuenta, y puede que no logres recuperarlos. Confírmalo más abajo.
builtIn.adminLabel: Administrador
builtIn.adminDescription: Tiene todos los permisos
builtIn.usersRead: Ver los usuarios y sus sesiones
builtIn.usersManage: Crear, modificar y eliminar usuarios
builtIn.usersImpersonate: Actuar como otro usuario, para dar soporte
builtIn.tenantsManage: Crear, modificar y eliminar organizaciones
builtIn.auditRead: Buscar en el registro de auditoría
builtIn.auditExport: Descargar el registro de auditoría
