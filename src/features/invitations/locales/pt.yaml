invitations.mail.subject: '{brand}: Você recebeu um convite'
invitations.mail.toTenant: Você recebeu um convite para participar de “{tenant}” em {brand}.
invitations.mail.toNoTenant: Você recebeu um convite para {brand}.
invitations.mail.button: Abrir o convite
invitations.mail.body: |-
  {opening} Para ver o convite e aceitá-lo, abra este link:

  {link}

  Ele funciona uma única vez, por {days, plural, one {# dia} other {# dias}}, e só para este endereço. Não o passe a ninguém.

  Se não quiser participar, ignore este e-mail.
invitations.title: Convites
invitations.list.lead: Os que ainda não foram aceitos. Para reenviar um, convide o mesmo endereço.
invitations.list.search: E-mail ou ID da organização
invitations.list.empty: Não há convites pendentes.
invitations.list.expires: Expira
invitations.list.actions: Ações
invitations.list.total: '{count, plural, =0 {Nenhum pendente} one {# pendente} other {# pendentes}}'
invitations.list.see: Ver os convites
invitations.new.title: Convidar alguém
invitations.new.lead: A pessoa recebe por e-mail um link que funciona uma única vez, por sete dias.
invitations.new.noTenant: Sem organização, as funções alcançam todas as organizações.
invitations.new.submit: Enviar convite
invitations.new.done: O convite foi enviado.
invitations.revoke.title: Revogar o convite de {email}?
invitations.revoke.lead: O link deixa de funcionar imediatamente.
invitations.revoke.button: Revogar
invitations.revoke.buttonNamed: 'Revogar: {email}'
invitations.revoke.done: O convite foi revogado.
invitations.link.title: Participe de {name}
invitations.link.invitedBy: Convite de
invitations.link.accept: Aceitar convite
invitations.link.voidsCredentials: O administrador de outra organização definiu como você entra, e isso não deve dar acesso a esta. Por isso, sua senha, seus segundos fatores, suas chaves de API e suas outras sessões serão removidos. Esta sessão continua aberta, e depois você poderá redefinir sua senha por e-mail.
invitations.link.createAccount: Criar conta e participar
invitations.link.hasAccount: Este endereço já tem uma conta. Entre para aceitar.
invitations.link.signInElsewhere: Entre com este endereço para aceitar.
invitations.link.notMine: Eu não criei essa conta
invitations.link.reclaim: Alguém pode ter cadastrado o seu endereço. Escolha uma senha para assumir a conta. A senha antiga, os segundos fatores, as chaves de API e as sessões dela são removidos.
invitations.link.reclaimSubmit: Assumir a conta e participar
invitations.link.otherAccount: Você entrou como {user}, e este convite é para outro endereço.
invitations.link.accepted: Você aceitou este convite.
invitations.link.unusable: Este convite não pode ser usado
invitations.sentence.signInOrChoose: Entre com o endereço convidado ou escolha uma senha para uma nova conta.
invitations.sentence.otherAddress: Este convite é para um e-mail diferente do da sua conta.
invitations.sentence.acceptOwn: Você não pode aceitar o seu próprio convite.
invitations.sentence.noPasswords: Aqui não se usam senhas. Entre por um provedor.
invitations.sentence.hasAccount: Este endereço já tem uma conta. Entre nela e depois aceite o convite.
invitations.sentence.noSuchInvitation: Esse convite não existe.
invitations.sentence.inviteSelf: Você não pode convidar o seu próprio endereço.
invitations.sentence.senderLostRights: Quem enviou este convite não pode mais conceder o que ele oferece. Peça um novo a um administrador.
