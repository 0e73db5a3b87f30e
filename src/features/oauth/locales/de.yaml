oauth.error.title: Die Anfrage dieser App ist nicht verwendbar
oauth.error.lead: 'Es wurde nichts weitergegeben. Wer die App betreibt, benötigt vielleicht diese Angabe:'
oauth.error.return: Zurück zu {place}
oauth.consent.title: '{name} zulassen?'
oauth.consent.lead: Sie sind als {user} angemeldet.
oauth.consent.leadInTenant: Sie sind als {user} in {tenant} angemeldet.
oauth.consent.unverified: Diese App hat sich selbst registriert und ihren Namen selbst gewählt. Lassen Sie sie nur zu, wenn Sie die Verbindung gerade selbst angestoßen haben.
oauth.consent.will: 'Die App darf dann:'
oauth.consent.useResource: '{resource} in Ihrem Namen verwenden, mit all Ihren dortigen Rechten'
oauth.consent.sentTo: Danach werden Sie zu {place} weitergeleitet.
oauth.consent.sentToDevice: Danach werden Sie zu {place} weitergeleitet, einem Programm auf diesem Gerät.
oauth.consent.allow: Zulassen
oauth.consent.deny: Ablehnen
oauth.consent.otherAccount: Anderes Konto verwenden
oauth.scope.openid: Wissen, wer Sie sind
oauth.scope.profile: Ihren Namen und Benutzernamen sehen
oauth.scope.email: Ihre E-Mail-Adresse sehen
oauth.scope.groups: Ihre Rollen sehen
oauth.scope.offline_access: Den Zugriff nach Ihrer Abmeldung behalten, höchstens ein Jahr lang
oauth.device.title: Gerät verbinden
oauth.device.lead: Geben Sie den Code ein, den das Gerät oder Programm anzeigt.
oauth.device.check: Lassen Sie dies nur zu, wenn Sie es selbst gestartet haben und das Gerät den Code {code} anzeigt. Wer Ihnen diesen Code geschickt hat, bekäme Ihren Zugriff.
oauth.device.from: Die Anfrage kam von {address}.
oauth.device.allowed.title: Das Gerät ist verbunden
oauth.device.denied.title: Das Gerät wurde nicht verbunden
oauth.device.done: Sie können diese Seite schließen.
oauth.signOut.title: Abmelden?
oauth.signOut.lead: Eine App möchte Sie auch hier abmelden.
oauth.apps.title: Verbundene Apps
oauth.apps.lead: Apps und Programme, bei denen Sie sich mit diesem Konto angemeldet haben.
oauth.apps.empty: Keine App ist verbunden.
oauth.apps.offline: Behält den Zugriff nach Ihrer Abmeldung
oauth.apps.removeNamed: '{name} entfernen'
oauth.apps.remove.title: Diese App entfernen?
oauth.apps.remove.lead: '{name} verliert sofort den Zugriff auf Ihr Konto.'
oauth.apps.remove.done: Die App ist entfernt.
oauth.apps.endedOnDisable: Verbundene Apps verlieren ihren Zugriff.
oauth.apps.endedOnReset: Ihr Passwort ist geändert, und die mit dem Konto verbundenen Apps sind entfernt.
oauth.clients.title: Clients
oauth.clients.lead: Apps, die Benutzer hier anmelden oder Tokens beziehen. Der Aussteller ist {issuer}.
oauth.clients.leadOff: Um Benutzer mit OpenID Connect bei einer App anzumelden, tragen Sie sie in der Konfigurationsdatei unter {setting} ein.
oauth.clients.search: Name, ID oder Weiterleitungs-URI
oauth.clients.empty: Es gibt keine solchen Clients.
oauth.clients.kind: Art
oauth.clients.public: Öffentlich
oauth.clients.confidential: Hat ein Secret
oauth.clients.selfRegistered: Selbst registriert
oauth.clients.grants: Grant-Typen
oauth.clients.redirectUris: Weiterleitungs-URIs
oauth.clients.users: Benutzer
oauth.clients.source: Herkunft
oauth.clients.inConfig: Konfigurationsdatei
oauth.clients.remove.title: Diesen Client entfernen?
oauth.clients.remove.lead: Alle Tokens von {name} werden sofort ungültig. Der Client kann sich erneut registrieren, und die Benutzer würden erneut gefragt.
oauth.clients.remove.done: Der Client ist entfernt.
oauth.sentence.clientInConfig: Dieser Client steht in der Konfigurationsdatei. Entfernen Sie ihn dort.
oauth.sentence.noSuchClient: Diesen Client gibt es nicht.
oauth.sentence.noOwnClient: Sie haben keinen solchen Client.
oauth.sentence.noSuchApp: Sie haben keine solche App.
oauth.sentence.noSuchConnection: Sie haben keine solche verbundene App.
oauth.sentence.requestExpired: Diese Anfrage ist abgelaufen oder bereits beantwortet. Beginnen Sie in der App von vorn.
oauth.sentence.whileImpersonating: Solange Sie als anderer Benutzer handeln, kann keine App Zugriff erhalten.
oauth.sentence.notAdmitted: Dieses Konto darf diese App nicht verwenden.
oauth.sentence.unregistered: Diese App ist nicht mehr registriert.
oauth.event.oauth_granted: '{user} hat {client} Zugriff gewährt'
oauth.event.oauth_revoked: Tokens von {user} für {client} wurden{by} widerrufen
oauth.event.oauth_token_reused: Ein Code oder Refresh-Token von {user} für {client} wurde erneut verwendet, daher wurden die Tokens widerrufen
oauth.event.oauth_client_registered: Ein Client hat sich als {name} registriert
oauth.event.oauth_client_removed: Der Client {name} wurde{by} entfernt
oauth.event.reason.by_client: durch den Client
