console.routes.title: Routen
console.routes.lead: Sie stehen in der Konfigurationsdatei. Die spezifischste gilt.
console.routes.table: Routentabelle
console.routes.route: Route
console.routes.exact: exakt
console.routes.access: Zugriff
console.routes.access.signedIn: Angemeldet
console.routes.access.optional: Anmeldung optional
console.routes.access.public: Öffentlich
console.routes.needs: Erfordert
console.routes.needs.role: Rolle {names}
console.routes.needs.tenant: Organisation {names}
console.routes.takesOAuth: akzeptiert OAuth-Tokens
console.routes.needs.secondFactor: zweiter Faktor
console.routes.needs.deviceBound: gerätegebundene Sitzung
console.routes.needs.network: Netzwerk {names}
console.routes.rateLimit.user: höchstens {requests} in {seconds} s pro Benutzer
console.routes.rateLimit.address: höchstens {requests} in {seconds} s pro Adresse
console.routes.rateLimit.tenant: höchstens {requests} in {seconds} s pro Organisation
console.routes.basicAuth: Basic mit API-Schlüssel
console.routes.target: Ziel
console.routes.target.static: Statische Dateien
console.routes.target.forwardAuth: Forward-Auth
console.routes.target.stripPrefix: Ohne das Präfix
console.upstreams.title: Upstreams
console.upstreams.lead: Ob jeder soeben eine Verbindung von diesem Knoten angenommen hat.
console.upstreams.empty: Es gibt keine Upstreams.
console.upstreams.upstream: Upstream
console.upstreams.address: Adresse
console.upstreams.health: Zustand
console.upstreams.up: Erreichbar
console.upstreams.down: Ausgefallen
console.upstreams.latency: '{milliseconds} ms'
console.upstreams.refused: Lehnt Verbindungen ab
console.upstreams.unknownHost: Der Name ist unbekannt
console.upstreams.timedOut: Antwortet nicht
console.upstreams.unreachable: Nicht erreichbar
console.upstreams.someDown: '{count, plural, one {Ein Upstream nimmt keine Verbindungen an} other {# Upstreams nehmen keine Verbindungen an}}'
console.overview.title: Übersicht
console.overview.attention: Zu prüfen
console.overview.allWell: Nichts erfordert Ihre Aufmerksamkeit.
console.overview.unchecked: '{name}: Die Prüfung wurde nicht abgeschlossen'
console.overview.noAnswer: '{name}: keine Antwort innerhalb von {seconds} Sekunden'
console.overview.health: Zustand
console.overview.health.lead: Soeben von diesem Knoten aus geprüft.
console.overview.working: In Ordnung
console.stores.title: Speicher
console.stores.database: Die Datenbank
console.stores.sessions: Der Sitzungsspeicher
console.stores.down: '{name} antwortet nicht'
console.stores.unwritable: '{name} lehnt Schreibzugriffe ab'
console.stores.lead: Anmeldungen schlagen fehl, bis das behoben ist. Die Ursache steht im Log.
console.explain.title: Anfrage erklären
console.explain.lead: Was das Gateway damit täte und warum. Es wird nichts gesendet.
console.explain.method: Methode
console.explain.url: Pfad oder URL
console.explain.user: Benutzer
console.explain.userPlaceholder: Ein Unbekannter
console.explain.address: Client-Adresse
console.explain.submit: Erklären
console.explain.allowed: Erlaubt
console.explain.denied: Abgelehnt
console.explain.response: Antwort
console.explain.sentAs: Gesendet als
console.explain.folder: Ordner
console.explain.header: Header
console.explain.value: Wert
console.explain.requestId: (neu für jede Anfrage)
console.explain.session: (die Sitzung)
console.explain.assertion: (ein signiertes JWT)
console.explain.stopped: Angehalten
console.explain.unmet: Erfordert noch
console.sentence.forAdministrators: Die Konsole ist Administratoren vorbehalten.
console.sentence.notAddress: Die Adresse muss eine IPv4- oder IPv6-Adresse sein.
console.sentence.notMethod: Die Methode muss ein Wort wie GET oder POST sein.
console.sentence.notUrl: Die URL muss mit http://, https:// oder einem Schrägstrich beginnen.
console.sentence.ownPrefix: Das Gateway beantwortet alles unter {prefix} selbst, nach eigenen Regeln.
console.sentence.ownPath: Das Gateway beantwortet dies selbst.
console.sentence.dialectPath: Der Dialekt {name} beantwortet dies selbst.
console.sentence.disabledUser: Der Benutzer ist deaktiviert und gilt daher als unbekannt.
console.sentence.rootOff: Root ist abgeschaltet und gilt daher als unbekannt.
console.sentence.adminAddress: Die Verwaltung erfordert eine Client-Adresse in {networks}.
console.sentence.adminHosts: Die Verwaltung ist nur unter {hosts} erreichbar.
console.sentence.adminWildcard: Die Verwaltung ist unter einem Wildcard-Host nicht erreichbar.
console.sentence.noRoute: Keine Route passt zu diesem Host, diesem Pfad und dieser Methode.
console.sentence.needsSignIn: eine Anmeldung
console.sentence.needsSameSite: eine Anfrage, die keine andere Website ausgelöst hat
console.sentence.needsAddress: eine Client-Adresse in {networks}
console.sentence.needsPermission: die Berechtigung {permission}
console.sentence.needsRole: die Rolle {role}
console.sentence.needsAnyRole: 'eine dieser Rollen: {roles}'
console.sentence.needsTenant: die Organisation {tenant}
console.sentence.needsAnyTenant: 'eine dieser Organisationen: {tenants}'
console.sentence.toSignIn: Ein Browser wird zur Anmeldeseite geleitet.
console.sentence.public: Die Route ist öffentlich, daher wird niemand identifiziert.
console.sentence.afterSecondFactor: Der Benutzer hat alles, was die Route erfordert, sobald seine Sitzung einen zweiten Faktor bestätigt hat.
console.sentence.afterBinding: Der Benutzer hat alles, was die Route erfordert, sobald seine Sitzung an ihr Gerät gebunden ist.
console.sentence.afterBindingAndSecondFactor: Der Benutzer hat alles, was die Route erfordert, sobald seine Sitzung gebunden ist und einen zweiten Faktor bestätigt hat.
console.sentence.admitted: Der Benutzer ist angemeldet und hat alles, was die Route erfordert.
console.sentence.optional: Die Anmeldung ist hier optional.
console.sentence.takesTokens: Sie akzeptiert auch OAuth-Tokens für die Ressource {resource}.
console.sentence.needs: Die Route erfordert {phrase}.
console.sentence.needsValidTokens: gültige Tokens
console.sentence.needsBasicKey: einen API-Schlüssel als Basic-Passwort oder andere Zugangsdaten
console.sentence.needsOwnToken: ein für sie ausgestelltes Token
console.sentence.needsRateLimit: einen Aufrufer innerhalb ihres Anfragelimits
console.sentence.needsSecondFactor: eine Sitzung mit bestätigtem zweitem Faktor
console.sentence.needsBinding: eine gerätegebundene Sitzung
console.sentence.serviceAccountStopped: Ein Dienstkonto kann keinen zweiten Faktor bestätigen und wird daher immer angehalten.
console.sentence.userStopped: Der Benutzer hat keinen zweiten Faktor und wird angehalten, bis er einen einrichtet.
console.sentence.userStoppedUnlessVouched: Der Benutzer hat keinen zweiten Faktor und wird angehalten, bis er einen einrichtet, es sei denn, sein Anbieter meldet, dass er dort einen bestätigt hat.
