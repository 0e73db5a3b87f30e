invitations.mail.subject: '{brand}: Sie sind eingeladen'
invitations.mail.toTenant: Sie sind eingeladen, „{tenant}“ bei {brand} beizutreten.
invitations.mail.toNoTenant: Sie sind zu {brand} eingeladen.
invitations.mail.button: Einladung öffnen
invitations.mail.body: |-
  {opening} Öffnen Sie diesen Link, um die Einladung anzusehen und anzunehmen:

  {link}

  Er gilt einmal, {days, plural, one {# Tag} other {# Tage}} lang und nur für diese Adresse. Geben Sie ihn nicht weiter.

  Wenn Sie nicht beitreten möchten, ignorieren Sie diese E-Mail.
invitations.title: Einladungen
invitations.list.lead: Noch nicht angenommene Einladungen. Um eine erneut zu senden, laden Sie dieselbe Adresse ein.
invitations.list.search: E-Mail oder Organisations-ID
invitations.list.empty: Keine Einladung ist offen.
invitations.list.expires: Läuft ab
invitations.list.actions: Aktionen
invitations.list.total: '{count, plural, =0 {Keine ist offen} one {# ist offen} other {# sind offen}}'
invitations.list.see: Zu den Einladungen
invitations.new.title: Jemanden einladen
invitations.new.lead: Die Person erhält per E-Mail einen Link, der einmal und sieben Tage lang gilt.
invitations.new.noTenant: Ohne Organisation gelten die Rollen für alle Organisationen.
invitations.new.submit: Einladung senden
invitations.new.done: Die Einladung ist gesendet.
invitations.revoke.title: Die Einladung für {email} widerrufen?
invitations.revoke.lead: Der Link wird sofort ungültig.
invitations.revoke.button: Widerrufen
invitations.revoke.buttonNamed: 'Widerrufen: {email}'
invitations.revoke.done: Die Einladung ist widerrufen.
invitations.link.title: '{name} beitreten'
invitations.link.invitedBy: Eingeladen von
invitations.link.accept: Einladung annehmen
invitations.link.voidsCredentials: Der Administrator einer anderen Organisation hat festgelegt, wie Sie sich anmelden, und das darf keinen Zugang zu dieser geben. Daher werden Ihr Passwort, Ihre zweiten Faktoren, API-Schlüssel und anderen Sitzungen entfernt. Sie bleiben hier angemeldet und können Ihr Passwort danach per E-Mail zurücksetzen.
invitations.link.createAccount: Konto erstellen und beitreten
invitations.link.hasAccount: Zu dieser Adresse gibt es ein Konto. Melden Sie sich an, um anzunehmen.
invitations.link.signInElsewhere: Melden Sie sich mit dieser Adresse an, um anzunehmen.
invitations.link.notMine: Ich habe dieses Konto nicht erstellt
invitations.link.reclaim: Möglicherweise hat jemand Ihre Adresse registriert. Wählen Sie ein Passwort, um das Konto zu übernehmen. Das alte Passwort, zweite Faktoren, API-Schlüssel und Sitzungen werden entfernt.
invitations.link.reclaimSubmit: Übernehmen und beitreten
invitations.link.otherAccount: Sie sind als {user} angemeldet, und diese Einladung gilt für eine andere Adresse.
invitations.link.accepted: Sie haben diese Einladung angenommen.
invitations.link.unusable: Diese Einladung kann nicht verwendet werden
invitations.sentence.signInOrChoose: Melden Sie sich mit der eingeladenen Adresse an oder wählen Sie ein Passwort für ein neues Konto.
invitations.sentence.otherAddress: Diese Einladung gilt für eine andere E-Mail-Adresse als die Ihres Kontos.
invitations.sentence.acceptOwn: Sie können Ihre eigene Einladung nicht annehmen.
invitations.sentence.noPasswords: Hier gibt es keine Passwörter. Melden Sie sich über einen Anbieter an.
invitations.sentence.hasAccount: Zu dieser Adresse gibt es ein Konto. Melden Sie sich dort an und nehmen Sie dann die Einladung an.
invitations.sentence.noSuchInvitation: Diese Einladung gibt es nicht.
invitations.sentence.inviteSelf: Sie können sich nicht selbst einladen.
invitations.sentence.senderLostRights: Der Absender kann nicht mehr vergeben, was diese Einladung anbietet. Bitten Sie einen Administrator um eine neue.
