console.routes.title: Routes
console.routes.lead: Elles sont définies dans le fichier de configuration. La plus précise l’emporte.
console.routes.table: Table des routes
console.routes.route: Route
console.routes.exact: exacte
console.routes.access: Accès
console.routes.access.signedIn: Avec connexion
console.routes.access.optional: Connexion facultative
console.routes.access.public: Public
console.routes.needs: Exige
console.routes.needs.role: rôle {names}
console.routes.needs.tenant: organisation {names}
console.routes.takesOAuth: accepte les jetons OAuth
console.routes.needs.secondFactor: second facteur
console.routes.needs.deviceBound: session liée à l’appareil
console.routes.needs.network: réseau {names}
console.routes.rateLimit.user: au plus {requests} en {seconds} s par utilisateur
console.routes.rateLimit.address: au plus {requests} en {seconds} s par adresse
console.routes.rateLimit.tenant: au plus {requests} en {seconds} s par organisation
console.routes.basicAuth: Basic avec une clé d’API
console.routes.target: Destination
console.routes.target.static: Fichiers statiques
console.routes.target.forwardAuth: Authentification déléguée
console.routes.target.stripPrefix: Sans le préfixe
console.upstreams.title: Services en amont
console.upstreams.lead: Indique si chacun vient d’accepter une connexion de ce nœud.
console.upstreams.empty: Il n’y a aucun service en amont.
console.upstreams.upstream: Service en amont
console.upstreams.address: Adresse
console.upstreams.health: État
console.upstreams.up: Disponible
console.upstreams.down: Hors service
console.upstreams.latency: '{milliseconds} ms'
console.upstreams.refused: Refuse les connexions
console.upstreams.unknownHost: Son nom est inconnu
console.upstreams.timedOut: Ne répond pas
console.upstreams.unreachable: Injoignable
console.upstreams.someDown: '{count, plural, one {Un service en amont n’accepte pas de connexions} other {# services en amont n’acceptent pas de connexions}}'
console.overview.title: Vue d’ensemble
console.overview.attention: À examiner
console.overview.allWell: Rien ne demande votre attention.
console.overview.unchecked: '{name} : la vérification n’a pas abouti'
console.overview.noAnswer: '{name} : aucune réponse en {seconds} secondes'
console.overview.health: État
console.overview.health.lead: Vérifié à l’instant depuis ce nœud.
console.overview.working: Fonctionne
console.stores.title: Stockage
console.stores.database: La base de données
console.stores.sessions: Le stockage des sessions
console.stores.down: '{name} ne répond pas'
console.stores.unwritable: '{name} refuse les écritures'
console.stores.lead: Les connexions échouent tant que ce n’est pas réparé. La cause figure dans le journal.
console.explain.title: Expliquer une requête
console.explain.lead: Ce que la passerelle en ferait, et pourquoi. Rien n’est envoyé.
console.explain.method: Méthode
console.explain.url: Chemin ou URL
console.explain.user: Utilisateur
console.explain.userPlaceholder: Un inconnu
console.explain.address: Adresse du client
console.explain.submit: Expliquer
console.explain.allowed: Autorisée
console.explain.denied: Refusée
console.explain.response: Réponse
console.explain.sentAs: Envoyée comme
console.explain.folder: Dossier
console.explain.header: En-tête
console.explain.value: Valeur
console.explain.requestId: (nouveau à chaque requête)
console.explain.session: (la session)
console.explain.assertion: (un JWT signé)
console.explain.stopped: Arrêtée
console.explain.unmet: Exige encore
console.sentence.forAdministrators: La console est réservée aux administrateurs.
console.sentence.notAddress: L’adresse doit être une adresse IPv4 ou IPv6.
console.sentence.notMethod: La méthode doit être un mot comme GET ou POST.
console.sentence.notUrl: L’URL doit commencer par http://, https:// ou une barre oblique.
console.sentence.ownPrefix: La passerelle répond elle-même à tout ce qui se trouve sous {prefix}, selon ses propres règles.
console.sentence.ownPath: La passerelle y répond elle-même.
console.sentence.dialectPath: Le dialecte {name} y répond lui-même.
console.sentence.disabledUser: L’utilisateur est désactivé et compte donc comme un inconnu.
console.sentence.rootOff: Root est désactivé et compte donc comme un inconnu.
console.sentence.adminAddress: L’administration exige une adresse cliente dans {networks}.
console.sentence.adminHosts: L’administration n’est servie que sur {hosts}.
console.sentence.adminWildcard: L’administration n’est pas servie sur un hôte générique.
console.sentence.noRoute: Aucune route ne correspond à cet hôte, ce chemin et cette méthode.
console.sentence.needsSignIn: une connexion
console.sentence.needsSameSite: une requête qu’aucun autre site n’a provoquée
console.sentence.needsAddress: une adresse cliente dans {networks}
console.sentence.needsPermission: la permission {permission}
console.sentence.needsRole: le rôle {role}
console.sentence.needsAnyRole: 'l’un de ces rôles : {roles}'
console.sentence.needsTenant: l’organisation {tenant}
console.sentence.needsAnyTenant: 'l’une de ces organisations : {tenants}'
console.sentence.toSignIn: Un navigateur est redirigé vers la page de connexion.
console.sentence.public: La route est publique, personne n’est donc identifié.
console.sentence.afterSecondFactor: L’utilisateur a tout ce que la route exige, dès que sa session a validé un second facteur.
console.sentence.afterBinding: L’utilisateur a tout ce que la route exige, dès que sa session est liée à son appareil.
console.sentence.afterBindingAndSecondFactor: L’utilisateur a tout ce que la route exige, dès que sa session est liée et a validé un second facteur.
console.sentence.admitted: L’utilisateur est connecté et a tout ce que la route exige.
console.sentence.optional: La connexion est facultative ici.
console.sentence.takesTokens: Elle accepte aussi les jetons OAuth pour la ressource {resource}.
console.sentence.needs: La route exige {phrase}.
console.sentence.needsValidTokens: des jetons valides
console.sentence.needsBasicKey: une clé d’API comme mot de passe Basic, ou tout autre justificatif
console.sentence.needsOwnToken: un jeton émis pour elle
console.sentence.needsRateLimit: un appelant qui respecte sa limite de requêtes
console.sentence.needsSecondFactor: une session confirmée par un second facteur
console.sentence.needsBinding: une session liée à son appareil
console.sentence.serviceAccountStopped: 'Un compte de service ne peut pas confirmer de second facteur : il est donc toujours arrêté.'
console.sentence.userStopped: L’utilisateur n’a pas de second facteur et sera arrêté tant qu’il n’en aura pas configuré un.
console.sentence.userStoppedUnlessVouched: L’utilisateur n’a pas de second facteur et sera arrêté tant qu’il n’en aura pas configuré un, sauf si son fournisseur atteste qu’il en a confirmé un.
