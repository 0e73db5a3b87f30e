console.routes.title: Rutas
console.routes.lead: Se definen en el archivo de configuración. Gana la más específica.
console.routes.table: Tabla de rutas
console.routes.route: Ruta
console.routes.exact: exacta
console.routes.access: Acceso
console.routes.access.signedIn: Con sesión
console.routes.access.optional: Sesión opcional
console.routes.access.public: Público
console.routes.needs: Exige
console.routes.needs.role: rol {names}
console.routes.needs.tenant: organización {names}
console.routes.takesOAuth: acepta tokens de OAuth
console.routes.needs.secondFactor: segundo factor
console.routes.needs.deviceBound: sesión vinculada al dispositivo
console.routes.needs.network: red {names}
console.routes.rateLimit.user: como máximo {requests} en {seconds} s por usuario
console.routes.rateLimit.address: como máximo {requests} en {seconds} s por dirección
console.routes.rateLimit.tenant: como máximo {requests} en {seconds} s por organización
console.routes.basicAuth: Basic con una clave de API
console.routes.target: Destino
console.routes.target.static: Archivos estáticos
console.routes.target.forwardAuth: Autenticación delegada
console.routes.target.stripPrefix: Sin el prefijo
console.upstreams.title: Servicios de destino
console.upstreams.lead: Si cada uno acaba de aceptar una conexión desde este nodo.
console.upstreams.empty: No hay servicios de destino.
console.upstreams.upstream: Servicio de destino
console.upstreams.address: Dirección
console.upstreams.health: Estado
console.upstreams.up: Disponible
console.upstreams.down: Caído
console.upstreams.latency: '{milliseconds} ms'
console.upstreams.refused: Rechaza las conexiones
console.upstreams.unknownHost: Su nombre es desconocido
console.upstreams.timedOut: No responde
console.upstreams.unreachable: Inaccesible
console.upstreams.someDown: '{count, plural, one {Un servicio de destino no acepta conexiones} other {# servicios de destino no aceptan conexiones}}'
console.overview.title: Resumen
console.overview.attention: Requiere atención
console.overview.allWell: Nada requiere tu atención.
console.overview.unchecked: '{name}: la comprobación no terminó'
console.overview.noAnswer: '{name}: sin respuesta en {seconds} segundos'
console.overview.health: Estado
console.overview.health.lead: Comprobado ahora mismo desde este nodo.
console.overview.working: Funciona
console.stores.title: Almacenamiento
console.stores.database: La base de datos
console.stores.sessions: El almacén de sesiones
console.stores.down: '{name} no responde'
console.stores.unwritable: '{name} rechaza las escrituras'
console.stores.lead: Los inicios de sesión fallarán hasta que se solucione. La causa está en el registro.
console.explain.title: Explicar una solicitud
console.explain.lead: Qué haría la pasarela con ella y por qué. No se envía nada.
console.explain.method: Método
console.explain.url: Ruta o URL
console.explain.user: Usuario
console.explain.userPlaceholder: Un desconocido
console.explain.address: Dirección del cliente
console.explain.submit: Explicar
console.explain.allowed: Permitida
console.explain.denied: Rechazada
console.explain.response: Respuesta
console.explain.sentAs: Se envía como
console.explain.folder: Carpeta
console.explain.header: Cabecera
console.explain.value: Valor
console.explain.requestId: (nuevo en cada solicitud)
console.explain.session: (la sesión)
console.explain.assertion: (un JWT firmado)
console.explain.stopped: Detenida
console.explain.unmet: Aún requiere
console.sentence.forAdministrators: La consola es para administradores.
console.sentence.notAddress: La dirección debe ser IPv4 o IPv6.
console.sentence.notMethod: El método debe ser una palabra como GET o POST.
console.sentence.notUrl: La URL debe empezar por http://, https:// o una barra.
console.sentence.ownPrefix: La pasarela responde por sí misma a todo lo que hay bajo {prefix}, con sus propias reglas.
console.sentence.ownPath: La pasarela responde a esto por sí misma.
console.sentence.dialectPath: El dialecto {name} responde a esto por sí mismo.
console.sentence.disabledUser: El usuario está desactivado, así que cuenta como un desconocido.
console.sentence.rootOff: Root está desactivado, así que cuenta como un desconocido.
console.sentence.adminAddress: La administración exige una dirección de cliente en {networks}.
console.sentence.adminHosts: La administración solo se sirve en {hosts}.
console.sentence.adminWildcard: La administración no se sirve en un host comodín.
console.sentence.noRoute: Ninguna ruta coincide con este host, esta dirección y este método.
console.sentence.needsSignIn: iniciar sesión
console.sentence.needsSameSite: una solicitud que no haya provocado otro sitio
console.sentence.needsAddress: una dirección de cliente en {networks}
console.sentence.needsPermission: el permiso {permission}
console.sentence.needsRole: el rol {role}
console.sentence.needsAnyRole: 'uno de estos roles: {roles}'
console.sentence.needsTenant: la organización {tenant}
console.sentence.needsAnyTenant: 'una de estas organizaciones: {tenants}'
console.sentence.toSignIn: Un navegador se envía a la página de inicio de sesión.
console.sentence.public: La ruta es pública, así que no se identifica a nadie.
console.sentence.afterSecondFactor: El usuario tiene todo lo que exige la ruta, una vez que su sesión pase un segundo factor.
console.sentence.afterBinding: El usuario tiene todo lo que exige la ruta, una vez que su sesión esté vinculada al dispositivo.
console.sentence.afterBindingAndSecondFactor: El usuario tiene todo lo que exige la ruta, una vez que su sesión esté vinculada y pase un segundo factor.
console.sentence.admitted: El usuario ha iniciado sesión y tiene todo lo que exige la ruta.
console.sentence.optional: Aquí iniciar sesión es opcional.
console.sentence.takesTokens: También acepta tokens de OAuth para el recurso {resource}.
console.sentence.needs: La ruta requiere {phrase}.
console.sentence.needsValidTokens: tokens válidos
console.sentence.needsBasicKey: una clave de API como contraseña Basic, o cualquier otra credencial
console.sentence.needsOwnToken: un token emitido para ella
console.sentence.needsRateLimit: un cliente que no supere su límite de solicitudes
console.sentence.needsSecondFactor: una sesión con un segundo factor confirmado
console.sentence.needsBinding: una sesión vinculada a su dispositivo
console.sentence.serviceAccountStopped: Una cuenta de servicio no puede confirmar un segundo factor, así que siempre se la detiene.
console.sentence.userStopped: El usuario no tiene un segundo factor y no pasará hasta que configure uno.
console.sentence.userStoppedUnlessVouched: El usuario no tiene un segundo factor y no pasará hasta que configure uno, salvo que su proveedor indique que confirmó uno allí.
