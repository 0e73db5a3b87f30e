memberships.title: Organisations
memberships.noRoles: Aucun rôle
memberships.auditFilter: Adhésions
memberships.own.lead: Vous travaillez dans une seule à la fois, avec les rôles que vous y avez.
memberships.own.empty: Vous n’appartenez encore à aucune organisation.
memberships.own.current: Actuelle
memberships.own.noTenant: Sans organisation
memberships.switch.title: Choisissez une organisation
memberships.switch.button: Basculer
memberships.switch.buttonNamed: Basculer vers {name}
memberships.switch.done: Vous avez changé d’organisation.
memberships.new.title: Nouvelle organisation
memberships.new.lead: Vous en serez le premier membre.
memberships.new.voidsCredentials: Un administrateur a défini votre mode de connexion, qui ne doit pas ouvrir une autre organisation. Votre mot de passe, vos seconds facteurs, vos clés d’API et vos autres sessions seront donc supprimés. Réinitialisez ensuite votre mot de passe par e-mail.
memberships.new.submit: Créer l’organisation
memberships.new.done: L’organisation est créée, et vous en faites partie.
memberships.leave.title: Quitter {name} ?
memberships.leave.lead: Vous y perdez vos rôles et vos clés d’API. Seuls ses administrateurs peuvent vous réintégrer.
memberships.leave.button: Quitter
memberships.leave.buttonNamed: Quitter {name}
memberships.leave.done: Vous avez quitté l’organisation.
memberships.members.panelTitle: Membres
memberships.members.title: Membres de {name}
memberships.members.total: '{count, plural, one {# membre} other {# membres}}'
memberships.members.see: Voir les membres
memberships.members.search: Nom, e-mail ou téléphone
memberships.members.empty: Cette organisation n’a aucun membre.
memberships.members.status: Statut
memberships.members.actions: Actions
memberships.add.title: Ajouter un membre
memberships.add.toTenant: Ajouter à une organisation
memberships.add.lead: Si l’administrateur d’une autre organisation a défini le mode de connexion de l’utilisateur, son mot de passe, ses seconds facteurs, ses clés d’API et ses sessions sont supprimés.
memberships.add.userHint: Un nom d’utilisateur, une adresse e-mail, un numéro de téléphone ou un ID.
memberships.add.submit: Ajouter le membre
memberships.add.done: Le membre est ajouté.
memberships.roles.title: Rôles de {name} dans {tenant}
memberships.roles.button: Modifier les rôles
memberships.roles.buttonNamed: 'Modifier les rôles : {name}'
memberships.remove.title: Retirer {name} de {tenant} ?
memberships.remove.lead: Ce membre y perd immédiatement ses rôles et ses clés d’API. Son compte est conservé.
memberships.remove.lastAdministratorLead: 'C’est son dernier administrateur : personne dans l’organisation ne pourrait plus gérer ses membres. Son compte est conservé.'
memberships.remove.buttonNamed: 'Retirer : {name}'
memberships.remove.done: Le membre est retiré.
memberships.lastAdministrator: C’est le dernier administrateur de l’organisation.
memberships.sentence.uninvited: L’administrateur d’une organisation ne peut ajouter personne sans invitation.
memberships.sentence.alreadyMember: Est déjà membre.
memberships.sentence.notMember: Vous n’êtes pas membre de cette organisation.
memberships.sentence.fixedTenant: Cette session est liée à une seule organisation.
memberships.event.tenant_switched: '{user} a basculé vers l’organisation {tenant}'
memberships.event.tenant_switched.noTenant: '{user} a basculé hors de toute organisation'
