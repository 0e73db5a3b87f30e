memberships.title: Organizações
memberships.noRoles: Sem funções
memberships.auditFilter: Participações
memberships.own.lead: Você trabalha em uma de cada vez, com as funções que tem nela.
memberships.own.empty: Você ainda não está em nenhuma organização.
memberships.own.current: Atual
memberships.own.noTenant: Sem organização
memberships.switch.title: Escolha uma organização
memberships.switch.button: Trocar
memberships.switch.buttonNamed: Trocar para {name}
memberships.switch.done: Você trocou de organização.
memberships.new.title: Nova organização
memberships.new.lead: Você será o primeiro membro dela.
memberships.new.voidsCredentials: Um administrador definiu como você entra, e isso não deve dar acesso a outra organização. Por isso, sua senha, seus segundos fatores, suas chaves de API e suas outras sessões serão removidos. Depois, redefina sua senha por e-mail.
memberships.new.submit: Criar organização
memberships.new.done: A organização foi criada e você já está nela.
memberships.leave.title: Deixar {name}?
memberships.leave.lead: Você perde suas funções e chaves de API nela. Só os administradores dela podem readmitir você.
memberships.leave.button: Deixar
memberships.leave.buttonNamed: Deixar {name}
memberships.leave.done: Você deixou a organização.
memberships.members.panelTitle: Membros
memberships.members.title: Membros de {name}
memberships.members.total: '{count, plural, =0 {# membros} one {# membro} other {# membros}}'
memberships.members.see: Ver os membros
memberships.members.search: Nome, e-mail ou telefone
memberships.members.empty: Esta organização não tem membros.
memberships.members.status: Situação
memberships.members.actions: Ações
memberships.add.title: Adicionar um membro
memberships.add.toTenant: Adicionar a uma organização
memberships.add.lead: Se o administrador de outra organização definiu como o usuário entra, a senha, os segundos fatores, as chaves de API e as sessões dele são removidos.
memberships.add.userHint: Um nome de usuário, e-mail, telefone ou ID.
memberships.add.submit: Adicionar membro
memberships.add.done: O membro foi adicionado.
memberships.roles.title: Funções de {name} em {tenant}
memberships.roles.button: Alterar funções
memberships.roles.buttonNamed: 'Alterar funções: {name}'
memberships.remove.title: Remover {name} de {tenant}?
memberships.remove.lead: A pessoa perde imediatamente suas funções e chaves de API nela. A conta é mantida.
memberships.remove.lastAdministratorLead: É o último administrador, então ninguém na organização poderia gerenciar os membros. A conta é mantida.
memberships.remove.buttonNamed: 'Remover: {name}'
memberships.remove.done: O membro foi removido.
memberships.lastAdministrator: Este é o último administrador da organização.
memberships.sentence.uninvited: O administrador de uma organização não pode adicionar alguém sem convite.
memberships.sentence.alreadyMember: Já é membro.
memberships.sentence.notMember: Você não é membro dessa organização.
memberships.sentence.fixedTenant: Esta sessão está presa a uma única organização.
memberships.event.tenant_switched: '{user} mudou para a organização {tenant}'
memberships.event.tenant_switched.noTenant: '{user} passou a trabalhar sem organização'
