common.cancel: Cancelar
common.continue: Continuar
common.save: Salvar
common.saveChanges: Salvar alterações
common.delete: Excluir
common.remove: Remover
common.replace: Substituir
common.verify: Verificar
common.none: Nenhum
common.or: '{first} ou {second}'
common.signIn: Entrar
common.signOut: Sair
common.endSession: Encerrar sessão
common.changePassword: Alterar senha
common.sendNewCode: Enviar um novo código
common.seeAccount: Ver sua conta
common.backToAccount: Voltar à sua conta
common.backToSignIn: Voltar ao login
common.createAccount: Criar uma conta
common.time: '{date}, {time} UTC'
common.neverUsed: Sem uso
common.lastUsed: 'Último uso: {time}'
common.created: 'Criação: {time}'
heading.account: Sua conta
heading.profile: Perfil
heading.signingIn: Login
heading.sessions: Sessões
heading.oneMoreStep: Mais uma etapa
field.id: ID
field.name: Nome
field.user: Usuário
field.username: Nome de usuário
field.email: E-mail
field.locale: Idioma
field.phone: Telefone
field.password: Senha
field.currentPassword: Senha atual
field.newPassword: Nova senha
field.pin: PIN
field.code: Código
field.credential: Chave de acesso
field.tenant: Organização
field.tenantName: Nome da organização
field.joinToken: Token de adesão
field.role: Função
field.roles: Funções
field.permissions: Permissões
field.reason: Motivo
field.scope: Escopo
field.attributes: Atributos
field.confirmation: Confirmação
field.expiresIn: Expira em
field.from: De
field.to: Até
field.url: URL
field.address: Endereço
field.page: Página
form.optionalLabel: '{label}<muted> (opcional)</muted>'
form.fieldError: <strong>{field}:</strong> {error}
form.partOfField: '{field} ({part})'
form.tenantHint: O ID ou o nome de uma organização existente.
form.lockedRole: Você não pode atribuir nem remover esta função.
form.mappedRoles: '{source} define estas funções a partir dos grupos de lá e desfará qualquer alteração feita aqui.'
form.otherRoles: Outras funções
form.otherRolesHint: Os nomes que seus aplicativos usam, separados por vírgulas.
form.passwordHint: Pelo menos {length, plural, one {# caractere} other {# caracteres}}.
form.passwordAgainHint: Digite-a novamente. Pelo menos {length, plural, one {# caractere} other {# caracteres}}.
form.conflict: Nada foi salvo, porque isto mudou desde que o formulário foi aberto. Agora ele mostra o que está salvo, com as suas edições por cima. Confira e salve novamente.
form.retryInSeconds: Houve tentativas demais. Tente novamente em {count, plural, one {# segundo} other {# segundos}}.
form.retryInMinutes: Houve tentativas demais. Tente novamente em {count, plural, one {# minuto} other {# minutos}}.
form.retryInHours: Houve tentativas demais. Tente novamente em {count, plural, one {# hora} other {# horas}}.
form.show: Mostrar
form.hide: Ocultar
form.confirmOwnRights: Remover estes direitos da minha própria conta
form.ownAccount: Esta é a sua própria conta. Você não poderá desfazer isto por conta própria.
mailedCode.checkMail: Confira seu e-mail
mailedCode.enter: Digite o código do e-mail que enviamos para {email}. Ele vale por {minutes, plural, one {# minuto} other {# minutos}}.
mailedCode.requested: Você pediu um novo código. O anterior não funciona mais.
mailedCode.startAgain: Recomeçar
mailedCode.needNew: Você precisa de um novo código
mailedCode.usedUp: O código não vale mais após tantas tentativas erradas. Peça um novo.
copy.done: Copiado
copy.failed: Não foi possível copiar
layout.title: '{title} · {brand}'
layout.skipToContent: Ir para o conteúdo
layout.sections: Seções
layout.menu: Menu
layout.console: Console
layout.group.people: Pessoas
layout.group.connections: Conexões
layout.group.gateway: Gateway
layout.forwarding: Um momento
layout.version: Gatehouse {version}
error.title.forbidden: Você não tem acesso
error.title.notFound: Página não encontrada
error.title.rateLimited: Solicitações demais
error.title.tooManyRequests: Tentativas demais
error.title.badGateway: Este serviço não responde
error.title.unavailable: Indisponível no momento
error.title.timeout: Isto está demorando demais
error.title.server: Algo deu errado
error.title.client: Isso não funcionou
error.signedOut.title: Sua sessão foi encerrada
error.signedOut.lead: O formulário não foi enviado. Entre e envie-o novamente. Para não perder o que digitou, volte e copie antes.
error.needsSecondFactor.title: Falta mais uma etapa
error.needsSecondFactor.lead: O formulário não foi enviado. Confirme seu segundo fator e envie-o novamente. Para não perder o que digitou, volte e copie antes.
error.binding.title: Protegendo sua sessão
error.binding.lead: Seu navegador está vinculando esta sessão ao seu dispositivo. Isso leva um instante.
error.notBound.title: Isto exige uma sessão vinculada ao dispositivo
error.notBound.lead: Seu navegador não vinculou esta sessão ao seu dispositivo, o que impede que uma cópia funcione em outro lugar. Entre novamente com um navegador capaz disso, como um Chrome recente.
error.deviceProof.title: Não foi possível confirmar este dispositivo
error.deviceProof.lead: Esta sessão só funciona no dispositivo em que o login foi feito, e o navegador não comprovou que é este.
error.deviceProof.quota: Seu navegador confirmou este dispositivo vezes demais em pouco tempo. Sua sessão continua ativa. Tente novamente em alguns minutos.
error.deviceProof.unreachable: Seu navegador não conseguiu acessar o servidor para confirmar este dispositivo. Sua sessão continua ativa.
error.deviceProof.formNotSent: O formulário não foi enviado.
error.signInAgain: Entrar novamente
error.askAdministrator: '{explanation} Se precisar de acesso, fale com um administrador.'
error.requestId: Solicitação {id}
error.tryAgain: Tentar novamente
error.frontPage: Ir para a página inicial
error.switchTenant: Trocar de organização
error.switchUser: Entrar com outra conta
error.mayBeRemoved: '{explanation} Talvez o item tenha sido removido.'
error.backToList: Voltar à lista
profile.active: Ativo
profile.verified: Verificado
profile.unverified: Não verificado
profile.disabled: Desativado
session.none: Nenhuma sessão aberta.
session.byActor: Acesso de suporte por {actor}
session.actingAs: Você é {actor} e está agindo como {name}. Não é possível alterar a conta.
session.stopActing: Voltar à minha conta
session.current: Esta sessão
session.browserOnSystem: '{browser} no {system}'
session.unknownDevice: Dispositivo desconhecido
session.unknownAddress: Endereço desconhecido
session.byMethod: Com {method}
session.byMethodAndSecondFactor: Com {method} e um segundo fator
session.method.password: senha
session.method.passkey: chave de acesso
session.method.emailCode: código por e-mail
session.method.registration: cadastro
session.method.invitation: convite
session.method.directory: senha do diretório ({directory})
session.method.provider: login único ({provider})
session.end: Encerrar
session.endNamed: Encerrar {device}
session.began: 'Login: {time}'
session.bound: Vinculada ao dispositivo
session.endOthers: Encerrar as outras sessões
session.endOthersHint: Se o dispositivo foi perdido, a sessão dele continua aberta, a menos que você faça isto.
list.empty: Nenhum resultado.
list.andOthers: e outros
list.search: Buscar
list.pages: Páginas
list.range: '{first, number}–{last, number} de {total, number}'
list.emptyRange: 0 de {total, number}
list.previous: Anterior
list.next: Próxima
list.pastTheEnd: A lista termina antes desta página. <link>Ir para a primeira página</link>
conflict.title: O que mudou nesse meio-tempo
conflict.field: Campo
conflict.before: Seu formulário mostrava
conflict.after: Salvo agora
notice.saved: As alterações foram salvas.
notice.sessionEnded: A sessão foi encerrada.
notice.sessionsEnded: As sessões foram encerradas.
notice.alreadySent: Esse formulário já tinha sido enviado, por isso nada foi feito desta vez.
notice.stillRunning: Esse formulário ainda está sendo processado. Confira se ele teve efeito antes de enviá-lo novamente.
notice.stepExpired: Essa etapa expirou ou já foi concluída. Entre para recomeçar.
sentence.adminNetwork: A administração não pode ser acessada da sua rede.
sentence.routeNetwork: Isto não pode ser acessado da sua rede.
sentence.formTooLarge: Os dados enviados passam de {limit} KB.
sentence.tooManyFields: O formulário tem mais de {limit} campos.
sentence.uploadTooLarge: Os dados enviados passam do limite desta rota, de {limit} bytes.
sentence.unreadableBody: Não foi possível ler os dados enviados.
sentence.enterAgain: Digite-a novamente.
sentence.otherTenant: Você está em uma organização diferente daquela em que abriu este formulário. Volte para a anterior ou envie-o novamente para usar esta.
sentence.otherHost: Isto não pode ser feito neste endereço. Acesse {url}/account.
sentence.confirmOwnRights: Isto remove direitos da sua própria conta, e talvez você não consiga recuperá-los. Confirme abaixo.
builtIn.adminLabel: Administrador
builtIn.adminDescription: Tem todas as permissões
builtIn.usersRead: Ver os usuários e suas sessões
builtIn.usersManage: Criar, alterar e excluir usuários
builtIn.usersImpersonate: Agir como outro usuário, para dar suporte
builtIn.tenantsManage: Criar, alterar e excluir organizações
builtIn.auditRead: Pesquisar no registro de auditoria
builtIn.auditExport: Baixar o registro de auditoria
