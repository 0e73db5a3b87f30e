invitations.mail.subject: '{brand} : Vous avez reçu une invitation'
invitations.mail.toTenant: Vous avez reçu une invitation à rejoindre « {tenant} » sur {brand}.
invitations.mail.toNoTenant: Vous avez reçu une invitation à rejoindre {brand}.
invitations.mail.button: Ouvrir l’invitation
invitations.mail.body: |-
  {opening} Pour voir l’invitation et l’accepter, ouvrez ce lien :

  {link}

  Il est valable une seule fois, pendant {days, plural, one {# jour} other {# jours}}, et seulement pour cette adresse. Ne le donnez à personne.

  Si vous ne souhaitez pas accepter, ignorez cet e-mail.
invitations.title: Invitations
invitations.list.lead: Celles qui n’ont pas encore été acceptées. Pour en renvoyer une, invitez la même adresse.
invitations.list.search: E-mail ou ID d’organisation
invitations.list.empty: Aucune invitation en attente.
invitations.list.expires: Expire
invitations.list.actions: Actions
invitations.list.total: '{count, plural, =0 {Aucune en attente} other {# en attente}}'
invitations.list.see: Voir les invitations
invitations.new.title: Inviter quelqu’un
invitations.new.lead: La personne reçoit par e-mail un lien valable une seule fois, pendant sept jours.
invitations.new.noTenant: Sans organisation, les rôles s’étendent à toutes les organisations.
invitations.new.submit: Envoyer l’invitation
invitations.new.done: L’invitation est envoyée.
invitations.revoke.title: Révoquer l’invitation de {email} ?
invitations.revoke.lead: Son lien cesse immédiatement de fonctionner.
invitations.revoke.button: Révoquer
invitations.revoke.buttonNamed: 'Révoquer : {email}'
invitations.revoke.done: L’invitation est révoquée.
invitations.link.title: Rejoindre {name}
invitations.link.invitedBy: Invitation de
invitations.link.accept: Accepter l’invitation
invitations.link.voidsCredentials: L’administrateur d’une autre organisation a défini votre mode de connexion, qui ne doit pas ouvrir celle-ci. Votre mot de passe, vos seconds facteurs, vos clés d’API et vos autres sessions seront donc supprimés. Cette session reste ouverte, et vous pourrez ensuite réinitialiser votre mot de passe par e-mail.
invitations.link.createAccount: Créer un compte et rejoindre
invitations.link.hasAccount: Cette adresse a déjà un compte. Connectez-vous pour accepter.
invitations.link.signInElsewhere: Connectez-vous avec cette adresse pour accepter.
invitations.link.notMine: Je n’ai pas créé ce compte
invitations.link.reclaim: Quelqu’un a peut-être inscrit votre adresse. Choisissez un mot de passe pour reprendre le compte. Son ancien mot de passe, ses seconds facteurs, ses clés d’API et ses sessions sont supprimés.
invitations.link.reclaimSubmit: Reprendre et rejoindre
invitations.link.otherAccount: Vous utilisez le compte {user}, et cette invitation est destinée à une autre adresse.
invitations.link.accepted: Vous avez accepté cette invitation.
invitations.link.unusable: Cette invitation est inutilisable
invitations.sentence.signInOrChoose: Connectez-vous avec l’adresse invitée, ou choisissez un mot de passe pour un nouveau compte.
invitations.sentence.otherAddress: Cette invitation est destinée à une autre adresse e-mail que celle de votre compte.
invitations.sentence.acceptOwn: Vous ne pouvez pas accepter votre propre invitation.
invitations.sentence.noPasswords: Il n’y a pas de mots de passe ici. Connectez-vous par un fournisseur.
invitations.sentence.hasAccount: Cette adresse a déjà un compte. Connectez-vous-y, puis acceptez l’invitation.
invitations.sentence.noSuchInvitation: Cette invitation n’existe pas.
invitations.sentence.inviteSelf: Vous ne pouvez pas vous inviter vous-même.
invitations.sentence.senderLostRights: Son expéditeur ne peut plus accorder ce que cette invitation propose. Demandez-en une nouvelle à un administrateur.
