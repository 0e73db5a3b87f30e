memberships.title: Organisationen
memberships.noRoles: Keine Rollen
memberships.auditFilter: Mitgliedschaften
memberships.own.lead: Sie arbeiten jeweils in einer, mit Ihren dortigen Rollen.
memberships.own.empty: Sie gehören noch keiner Organisation an.
memberships.own.current: Aktuell
memberships.own.noTenant: Keine Organisation
memberships.switch.title: Organisation wählen
memberships.switch.button: Wechseln
memberships.switch.buttonNamed: Zu {name} wechseln
memberships.switch.done: Sie haben die Organisation gewechselt.
memberships.new.title: Neue Organisation
memberships.new.lead: Sie werden ihr erstes Mitglied.
memberships.new.voidsCredentials: Ein Administrator hat festgelegt, wie Sie sich anmelden, und das darf keinen Zugang zu einer anderen Organisation geben. Daher werden Ihr Passwort, Ihre zweiten Faktoren, API-Schlüssel und anderen Sitzungen entfernt. Setzen Sie Ihr Passwort danach per E-Mail zurück.
memberships.new.submit: Organisation anlegen
memberships.new.done: Die Organisation ist angelegt, und Sie gehören ihr an.
memberships.leave.title: '{name} verlassen?'
memberships.leave.lead: Sie verlieren dort Ihre Rollen und API-Schlüssel. Nur deren Administratoren können Sie wieder aufnehmen.
memberships.leave.button: Verlassen
memberships.leave.buttonNamed: '{name} verlassen'
memberships.leave.done: Sie haben die Organisation verlassen.
memberships.members.panelTitle: Mitglieder
memberships.members.title: Mitglieder von {name}
memberships.members.total: '{count, plural, one {# Mitglied} other {# Mitglieder}}'
memberships.members.see: Zu den Mitgliedern
memberships.members.search: Name, E-Mail oder Telefon
memberships.members.empty: Diese Organisation hat keine Mitglieder.
memberships.members.status: Status
memberships.members.actions: Aktionen
memberships.add.title: Mitglied hinzufügen
memberships.add.toTenant: Zu Organisation hinzufügen
memberships.add.lead: Hat der Administrator einer anderen Organisation festgelegt, wie sich der Benutzer anmeldet, werden dessen Passwort, zweite Faktoren, API-Schlüssel und Sitzungen entfernt.
memberships.add.userHint: Benutzername, E-Mail-Adresse, Telefonnummer oder ID.
memberships.add.submit: Mitglied hinzufügen
memberships.add.done: Das Mitglied ist hinzugefügt.
memberships.roles.title: Rollen von {name} in {tenant}
memberships.roles.button: Rollen ändern
memberships.roles.buttonNamed: 'Rollen ändern: {name}'
memberships.remove.title: '{name} aus {tenant} entfernen?'
memberships.remove.lead: Das Mitglied verliert dort sofort seine Rollen und API-Schlüssel. Sein Konto bleibt bestehen.
memberships.remove.lastAdministratorLead: Dies ist der letzte Administrator, danach könnte niemand in der Organisation die Mitglieder verwalten. Das Konto bleibt bestehen.
memberships.remove.buttonNamed: 'Entfernen: {name}'
memberships.remove.done: Das Mitglied ist entfernt.
memberships.lastAdministrator: Dies ist der letzte Administrator der Organisation.
memberships.sentence.uninvited: Der Administrator einer Organisation kann niemanden ohne Einladung hinzufügen.
memberships.sentence.alreadyMember: Ist bereits Mitglied.
memberships.sentence.notMember: Sie sind kein Mitglied dieser Organisation.
memberships.sentence.fixedTenant: Diese Sitzung ist an eine Organisation gebunden.
memberships.event.tenant_switched: '{user} hat zur Organisation {tenant} gewechselt'
memberships.event.tenant_switched.noTenant: '{user} arbeitet jetzt ohne Organisation'
