common.cancel: Annuler
common.continue: Continuer
common.save: Enregistrer
common.saveChanges: Enregistrer les modifications
common.delete: Supprimer
common.remove: Retirer
common.replace: Remplacer
common.verify: Vérifier
common.none: Aucun
common.or: '{first} ou {second}'
common.signIn: Se connecter
common.signOut: Se déconnecter
common.endSession: Fermer la session
common.changePassword: Changer le mot de passe
common.sendNewCode: Envoyer un nouveau code
common.seeAccount: Voir votre compte
common.backToAccount: Retour à votre compte
common.backToSignIn: Retour à la connexion
common.createAccount: Créer un compte
common.time: '{date} à {time} UTC'
common.neverUsed: Aucune utilisation
common.lastUsed: 'Dernière utilisation : {time}'
common.created: 'Création : {time}'
heading.account: Votre compte
heading.profile: Profil
heading.signingIn: Connexion
heading.sessions: Sessions
heading.oneMoreStep: Encore une étape
field.id: ID
field.name: Nom
field.user: Utilisateur
field.username: Nom d’utilisateur
field.email: E-mail
field.locale: Langue
field.phone: Téléphone
field.password: Mot de passe
field.currentPassword: Mot de passe actuel
field.newPassword: Nouveau mot de passe
field.pin: Code PIN
field.code: Code
field.credential: Clé d’accès
field.tenant: Organisation
field.tenantName: Nom de l’organisation
field.joinToken: Jeton d’adhésion
field.role: Rôle
field.roles: Rôles
field.permissions: Permissions
field.reason: Motif
field.scope: Périmètre
field.attributes: Attributs
field.confirmation: Confirmation
field.expiresIn: Expire dans
field.from: Du
field.to: Au
field.url: URL
field.address: Adresse
field.page: Page
form.optionalLabel: '{label}<muted> (facultatif)</muted>'
form.fieldError: <strong>{field} :</strong> {error}
form.partOfField: '{field} ({part})'
form.tenantHint: L’ID ou le nom d’une organisation existante.
form.lockedRole: Vous ne pouvez ni attribuer ni retirer ce rôle.
form.mappedRoles: '{source} attribue ces rôles d’après ses groupes et annulera toute modification faite ici.'
form.otherRoles: Autres rôles
form.otherRolesHint: Les noms qu’utilisent vos applications, séparés par des virgules.
form.passwordHint: Au moins {length, plural, one {# caractère} other {# caractères}}.
form.passwordAgainHint: Saisissez-le à nouveau. Au moins {length, plural, one {# caractère} other {# caractères}}.
form.conflict: Rien n’a été enregistré, car ces données ont changé depuis l’ouverture du formulaire. Il affiche maintenant les valeurs enregistrées, avec vos modifications. Vérifiez-les, puis enregistrez à nouveau.
form.retryInSeconds: Il y a eu trop de tentatives. Réessayez dans {count, plural, one {# seconde} other {# secondes}}.
form.retryInMinutes: Il y a eu trop de tentatives. Réessayez dans {count, plural, one {# minute} other {# minutes}}.
form.retryInHours: Il y a eu trop de tentatives. Réessayez dans {count, plural, one {# heure} other {# heures}}.
form.show: Afficher
form.hide: Masquer
form.confirmOwnRights: Retirer ces droits à mon propre compte
form.ownAccount: Il s’agit de votre propre compte. Vous ne pourrez pas annuler cela vous-même.
mailedCode.checkMail: Consultez vos e-mails
mailedCode.enter: Saisissez le code de l’e-mail envoyé à {email}. Il est valable {minutes, plural, one {# minute} other {# minutes}}.
mailedCode.requested: Vous avez demandé un nouveau code. Le précédent ne fonctionne plus.
mailedCode.startAgain: Recommencer
mailedCode.needNew: Il vous faut un nouveau code
mailedCode.usedUp: Le code n’est plus valable après trop d’essais incorrects. Demandez-en un nouveau.
copy.done: Copié
copy.failed: Copie impossible
layout.title: '{title} · {brand}'
layout.skipToContent: Aller au contenu
layout.sections: Sections
layout.menu: Menu
layout.console: Console
layout.group.people: Personnes
layout.group.connections: Intégrations
layout.group.gateway: Passerelle
layout.forwarding: Un instant
layout.version: Gatehouse {version}
error.title.forbidden: Vous n’avez pas accès
error.title.notFound: Page introuvable
error.title.rateLimited: Trop de requêtes
error.title.tooManyRequests: Trop de tentatives
error.title.badGateway: Ce service ne répond pas
error.title.unavailable: Momentanément indisponible
error.title.timeout: Cela prend trop de temps
error.title.server: Une erreur s’est produite
error.title.client: Cela n’a pas fonctionné
error.signedOut.title: Votre session est fermée
error.signedOut.lead: Le formulaire n’a pas été envoyé. Connectez-vous, puis renvoyez-le. Pour conserver votre saisie, revenez d’abord en arrière et copiez-la.
error.needsSecondFactor.title: Il reste une étape
error.needsSecondFactor.lead: Le formulaire n’a pas été envoyé. Confirmez votre second facteur, puis renvoyez-le. Pour conserver votre saisie, revenez d’abord en arrière et copiez-la.
error.binding.title: Sécurisation de votre session
error.binding.lead: Votre navigateur lie cette session à votre appareil. Cela prend un instant.
error.notBound.title: Une session liée à l’appareil est nécessaire
error.notBound.lead: Votre navigateur n’a pas lié cette session à votre appareil, ce qui empêche une copie de fonctionner ailleurs. Reconnectez-vous avec un navigateur qui le permet, comme un Chrome récent.
error.deviceProof.title: Cet appareil n’a pas pu être confirmé
error.deviceProof.lead: Cette session ne fonctionne que sur l’appareil qui s’est connecté, et le navigateur n’a pas prouvé qu’il s’agit de celui-ci.
error.deviceProof.quota: Votre navigateur a confirmé cet appareil trop souvent en peu de temps. Votre session reste ouverte. Réessayez dans quelques minutes.
error.deviceProof.unreachable: Votre navigateur n’a pas pu joindre le serveur pour confirmer cet appareil. Votre session reste ouverte.
error.deviceProof.formNotSent: Le formulaire n’a pas été envoyé.
error.signInAgain: Se reconnecter
error.askAdministrator: '{explanation} Si vous avez besoin d’un accès, contactez un administrateur.'
error.requestId: Requête {id}
error.tryAgain: Réessayer
error.frontPage: Aller à l’accueil
error.switchTenant: Changer d’organisation
error.switchUser: Se connecter avec un autre compte
error.mayBeRemoved: '{explanation} L’élément a peut-être été supprimé.'
error.backToList: Retour à la liste
profile.active: Actif
profile.verified: Vérifié
profile.unverified: Non vérifié
profile.disabled: Désactivé
session.none: Aucune session ouverte.
session.byActor: Accès d’assistance par {actor}
session.actingAs: Vous êtes {actor} et agissez en tant que {name}. Vous ne pouvez pas modifier le compte.
session.stopActing: Revenir à mon compte
session.current: Cette session
session.browserOnSystem: '{browser} sur {system}'
session.unknownDevice: Appareil inconnu
session.unknownAddress: Adresse inconnue
session.byMethod: Par {method}
session.byMethodAndSecondFactor: Par {method} et un second facteur
session.method.password: mot de passe
session.method.passkey: clé d’accès
session.method.emailCode: code reçu par e-mail
session.method.registration: inscription
session.method.invitation: lien d’invitation
session.method.directory: mot de passe d’annuaire ({directory})
session.method.provider: authentification unique ({provider})
session.end: Fermer
session.endNamed: Fermer {device}
session.began: 'Connexion : {time}'
session.bound: Liée à l’appareil
session.endOthers: Fermer les autres sessions
session.endOthersHint: Si l’appareil est perdu, il restera connecté tant que vous ne l’aurez pas fait.
list.empty: Aucun résultat.
list.andOthers: et d’autres
list.search: Rechercher
list.pages: Pages
list.range: '{first, number}–{last, number} sur {total, number}'
list.emptyRange: 0 sur {total, number}
list.previous: Précédent
list.next: Suivant
list.pastTheEnd: La liste s’arrête avant cette page. <link>Aller à la première page</link>
conflict.title: Ce qui a changé entre-temps
conflict.field: Champ
conflict.before: Votre formulaire affichait
conflict.after: Valeur enregistrée
notice.saved: Les modifications sont enregistrées.
notice.sessionEnded: La session est fermée.
notice.sessionsEnded: Les sessions sont fermées.
notice.alreadySent: 'Ce formulaire avait déjà été envoyé : rien n’a été fait cette fois-ci.'
notice.stillRunning: Ce formulaire est encore en cours de traitement. Vérifiez s’il a pris effet avant de le renvoyer.
notice.stepExpired: Cette étape a expiré ou est déjà terminée. Connectez-vous pour recommencer.
sentence.adminNetwork: L’administration n’est pas accessible depuis votre réseau.
sentence.routeNetwork: Cette page n’est pas accessible depuis votre réseau.
sentence.formTooLarge: Les données envoyées dépassent {limit} Ko.
sentence.tooManyFields: Le formulaire comporte plus de {limit} champs.
sentence.uploadTooLarge: Les données envoyées dépassent la limite de cette route, soit {limit} octets.
sentence.unreadableBody: Les données envoyées n’ont pas pu être lues.
sentence.enterAgain: Saisissez-le à nouveau.
sentence.otherTenant: Vous avez changé d’organisation depuis l’ouverture de ce formulaire. Revenez à la précédente, ou renvoyez-le pour utiliser celle-ci.
sentence.otherHost: Cette action est impossible à cette adresse. Rendez-vous sur {url}/account.
sentence.confirmOwnRights: Cela retire des droits à votre propre compte, et vous ne pourrez peut-être pas les récupérer. Confirmez-le ci-dessous.
builtIn.adminLabel: Administrateur
builtIn.adminDescription: Dispose de toutes les permissions
builtIn.usersRead: Voir les utilisateurs et leurs sessions
builtIn.usersManage: Créer, modifier et supprimer des utilisateurs
builtIn.usersImpersonate: Agir en tant qu’un autre utilisateur, pour l’assistance
builtIn.tenantsManage: Créer, modifier et supprimer des organisations
builtIn.auditRead: Rechercher dans le journal d’audit
builtIn.auditExport: Télécharger le journal d’audit
