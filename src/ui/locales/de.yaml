common.cancel: Abbrechen
common.continue: Weiter
common.save: Speichern
common.saveChanges: Änderungen speichern
common.delete: Löschen
common.remove: Entfernen
common.replace: Ersetzen
common.verify: Bestätigen
common.none: Keine
common.or: '{first} oder {second}'
common.signIn: Anmelden
common.signOut: Abmelden
common.endSession: Sitzung beenden
common.changePassword: Passwort ändern
common.sendNewCode: Neuen Code senden
common.seeAccount: Zu Ihrem Konto
common.backToAccount: Zurück zu Ihrem Konto
common.backToSignIn: Zurück zur Anmeldung
common.createAccount: Konto erstellen
common.time: '{date}, {time} UTC'
common.neverUsed: Nie verwendet
common.lastUsed: 'Zuletzt verwendet: {time}'
common.created: 'Erstellt: {time}'
heading.account: Ihr Konto
heading.profile: Profil
heading.signingIn: Anmeldung
heading.sessions: Sitzungen
heading.oneMoreStep: Noch ein Schritt
field.id: ID
field.name: Name
field.user: Benutzer
field.username: Benutzername
field.email: E-Mail
field.locale: Sprache
field.phone: Telefon
field.password: Passwort
field.currentPassword: Aktuelles Passwort
field.newPassword: Neues Passwort
field.pin: PIN
field.code: Code
field.credential: Passkey
field.tenant: Organisation
field.tenantName: Name der Organisation
field.joinToken: Beitrittstoken
field.role: Rolle
field.roles: Rollen
field.permissions: Berechtigungen
field.reason: Grund
field.scope: Bereich
field.attributes: Attribute
field.confirmation: Bestätigung
field.expiresIn: Läuft ab in
field.from: Von
field.to: Bis
field.url: URL
field.address: Adresse
field.page: Seite
form.optionalLabel: '{label}<muted> (optional)</muted>'
form.fieldError: <strong>{field}:</strong> {error}
form.partOfField: '{field} ({part})'
form.tenantHint: Die ID oder der Name einer vorhandenen Organisation.
form.lockedRole: Sie können diese Rolle weder vergeben noch entziehen.
form.mappedRoles: '{source} vergibt diese Rollen anhand der dortigen Gruppen und macht Änderungen von hier rückgängig.'
form.otherRoles: Weitere Rollen
form.otherRolesHint: Beliebige Namen, die Ihre Apps verwenden, durch Kommas getrennt.
form.passwordHint: Mindestens {length, number} Zeichen.
form.passwordAgainHint: Geben Sie es erneut ein. Mindestens {length, number} Zeichen.
form.conflict: Es wurde nichts gespeichert, weil sich die Daten seit dem Öffnen des Formulars geändert haben. Es zeigt jetzt den gespeicherten Stand mit Ihren Änderungen. Prüfen Sie ihn und speichern Sie erneut.
form.retryInSeconds: Es gab zu viele Versuche. Versuchen Sie es in {count, plural, one {# Sekunde} other {# Sekunden}} erneut.
form.retryInMinutes: Es gab zu viele Versuche. Versuchen Sie es in {count, plural, one {# Minute} other {# Minuten}} erneut.
form.retryInHours: Es gab zu viele Versuche. Versuchen Sie es in {count, plural, one {# Stunde} other {# Stunden}} erneut.
form.show: Anzeigen
form.hide: Verbergen
form.confirmOwnRights: Diese Rechte meinem eigenen Konto entziehen
form.ownAccount: Dies ist Ihr eigenes Konto. Sie können das nicht selbst rückgängig machen.
mailedCode.checkMail: Prüfen Sie Ihr Postfach
mailedCode.enter: Geben Sie den Code aus unserer E-Mail an {email} ein. Er gilt {minutes, plural, one {# Minute} other {# Minuten}} lang.
mailedCode.requested: Sie haben einen neuen Code angefordert. Der bisherige gilt nicht mehr.
mailedCode.startAgain: Von vorn beginnen
mailedCode.needNew: Sie brauchen einen neuen Code
mailedCode.usedUp: Der Code gilt nach zu vielen Fehlversuchen nicht mehr. Fordern Sie einen neuen an.
copy.done: Kopiert
copy.failed: Kopieren fehlgeschlagen
layout.title: '{title} · {brand}'
layout.skipToContent: Zum Inhalt springen
layout.sections: Abschnitte
layout.menu: Menü
layout.console: Konsole
layout.group.people: Personen
layout.group.connections: Anbindungen
layout.group.gateway: Gateway
layout.forwarding: Einen Moment
layout.version: Gatehouse {version}
error.title.forbidden: Sie haben keinen Zugriff
error.title.notFound: Seite nicht gefunden
error.title.rateLimited: Zu viele Anfragen
error.title.tooManyRequests: Zu viele Versuche
error.title.badGateway: Dieser Dienst antwortet nicht
error.title.unavailable: Vorübergehend nicht verfügbar
error.title.timeout: Das dauert zu lange
error.title.server: Etwas ist schiefgelaufen
error.title.client: Das hat nicht geklappt
error.signedOut.title: Sie sind abgemeldet
error.signedOut.lead: Das Formular wurde nicht gesendet. Melden Sie sich an und senden Sie es erneut. Um Ihre Eingaben zu behalten, gehen Sie vorher zurück und kopieren Sie sie.
error.needsSecondFactor.title: Ein weiterer Schritt ist nötig
error.needsSecondFactor.lead: Das Formular wurde nicht gesendet. Bestätigen Sie Ihren zweiten Faktor und senden Sie es erneut. Um Ihre Eingaben zu behalten, gehen Sie vorher zurück und kopieren Sie sie.
error.binding.title: Ihre Sitzung wird gesichert
error.binding.lead: Ihr Browser bindet diese Sitzung an Ihr Gerät. Das dauert einen Moment.
error.notBound.title: Dafür ist eine gerätegebundene Sitzung nötig
error.notBound.lead: Ihr Browser hat diese Sitzung nicht an Ihr Gerät gebunden. Die Bindung verhindert, dass eine Kopie anderswo funktioniert. Melden Sie sich erneut mit einem Browser an, der das kann, etwa einem aktuellen Chrome.
error.deviceProof.title: Dieses Gerät konnte nicht bestätigt werden
error.deviceProof.lead: Diese Sitzung funktioniert nur auf dem Gerät, auf dem die Anmeldung erfolgt ist, und der Browser hat nicht nachgewiesen, dass es dieses ist.
error.deviceProof.quota: Ihr Browser hat dieses Gerät in kurzer Zeit zu oft bestätigt. Sie sind weiterhin angemeldet. Versuchen Sie es in einigen Minuten erneut.
error.deviceProof.unreachable: Ihr Browser konnte den Server nicht erreichen, um dieses Gerät zu bestätigen. Sie sind weiterhin angemeldet.
error.deviceProof.formNotSent: Das Formular wurde nicht gesendet.
error.signInAgain: Erneut anmelden
error.askAdministrator: '{explanation} Wenn Sie Zugriff benötigen, wenden Sie sich an einen Administrator.'
error.requestId: Anfrage {id}
error.tryAgain: Erneut versuchen
error.frontPage: Zur Startseite
error.switchTenant: Organisation wechseln
error.switchUser: Mit anderem Konto anmelden
error.mayBeRemoved: '{explanation} Der Eintrag wurde möglicherweise entfernt.'
error.backToList: Zurück zur Liste
profile.active: Aktiv
profile.verified: Bestätigt
profile.unverified: Nicht bestätigt
profile.disabled: Deaktiviert
session.none: Nirgends angemeldet.
session.byActor: Supportzugriff durch {actor}
session.actingAs: Sie sind {actor} und handeln als {name}. Sie können das Konto nicht ändern.
session.stopActing: Zurück zu meinem Konto
session.current: Diese Sitzung
session.browserOnSystem: '{browser} auf {system}'
session.unknownDevice: Unbekanntes Gerät
session.unknownAddress: Unbekannte Adresse
session.byMethod: Mit {method}
session.byMethodAndSecondFactor: Mit {method} und zweitem Faktor
session.method.password: Passwort
session.method.passkey: Passkey
session.method.emailCode: Code per E-Mail
session.method.registration: Registrierung
session.method.invitation: Einladung
session.method.directory: Verzeichnispasswort ({directory})
session.method.provider: Single Sign-on ({provider})
session.end: Beenden
session.endNamed: '{device} beenden'
session.began: 'Angemeldet: {time}'
session.bound: Gerätegebunden
session.endOthers: Überall sonst abmelden
session.endOthersHint: Ein verlorenes Gerät bleibt sonst angemeldet.
list.empty: Keine Treffer.
list.andOthers: und weitere
list.search: Suchen
list.pages: Seiten
list.range: '{first, number}–{last, number} von {total, number}'
list.emptyRange: 0 von {total, number}
list.previous: Zurück
list.next: Weiter
list.pastTheEnd: Die Liste endet vor dieser Seite. <link>Zur ersten Seite</link>
conflict.title: Was sich inzwischen geändert hat
conflict.field: Feld
conflict.before: Ihr Formular zeigte
conflict.after: Jetzt gespeichert
notice.saved: Die Änderungen sind gespeichert.
notice.sessionEnded: Die Sitzung ist beendet.
notice.sessionsEnded: Die Sitzungen sind beendet.
notice.alreadySent: Dieses Formular wurde bereits gesendet, daher ist diesmal nichts geschehen.
notice.stillRunning: Dieses Formular wird noch verarbeitet. Prüfen Sie das Ergebnis, bevor Sie es erneut senden.
notice.stepExpired: Dieser Schritt ist abgelaufen oder bereits erledigt. Melden Sie sich an, um von vorn zu beginnen.
sentence.adminNetwork: Die Verwaltung ist aus Ihrem Netzwerk nicht erreichbar.
sentence.routeNetwork: Dies ist aus Ihrem Netzwerk nicht erreichbar.
sentence.formTooLarge: Die gesendeten Daten sind größer als {limit} KB.
sentence.tooManyFields: Das Formular hat mehr als {limit} Felder.
sentence.uploadTooLarge: Die gesendeten Daten überschreiten das Limit dieser Route von {limit} Byte.
sentence.unreadableBody: Die gesendeten Daten konnten nicht gelesen werden.
sentence.enterAgain: Geben Sie es erneut ein.
sentence.otherTenant: Sie sind in einer anderen Organisation als beim Öffnen dieses Formulars. Wechseln Sie zurück oder senden Sie es erneut, um diese zu verwenden.
sentence.otherHost: Das ist unter dieser Adresse nicht möglich. Gehen Sie zu {url}/account.
sentence.confirmOwnRights: Damit entziehen Sie Ihrem eigenen Konto Rechte, die Sie womöglich nicht zurückbekommen. Bestätigen Sie das unten.
builtIn.adminLabel: Administrator
builtIn.adminDescription: Hat alle Berechtigungen
builtIn.usersRead: Benutzer und ihre Sitzungen einsehen
builtIn.usersManage: Benutzer erstellen, ändern und löschen
builtIn.usersImpersonate: Für den Support als anderer Benutzer handeln
builtIn.tenantsManage: Organisationen erstellen, ändern und löschen
builtIn.auditRead: Das Audit-Protokoll durchsuchen
builtIn.auditExport: Das Audit-Protokoll herunterladen
