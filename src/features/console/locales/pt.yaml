console.routes.title: Rotas
console.routes.lead: São definidas no arquivo de configuração. Vale a mais específica.
console.routes.table: Tabela de rotas
console.routes.route: Rota
console.routes.exact: exata
console.routes.access: Acesso
console.routes.access.signedIn: Com login
console.routes.access.optional: Login opcional
console.routes.access.public: Público
console.routes.needs: Exige
console.routes.needs.role: função {names}
console.routes.needs.tenant: organização {names}
console.routes.takesOAuth: aceita tokens OAuth
console.routes.needs.secondFactor: segundo fator
console.routes.needs.deviceBound: sessão vinculada ao dispositivo
console.routes.needs.network: rede {names}
console.routes.rateLimit.user: no máximo {requests} em {seconds} s por usuário
console.routes.rateLimit.address: no máximo {requests} em {seconds} s por endereço
console.routes.rateLimit.tenant: no máximo {requests} em {seconds} s por organização
console.routes.basicAuth: Basic com uma chave de API
console.routes.target: Destino
console.routes.target.static: Arquivos estáticos
console.routes.target.forwardAuth: Autenticação delegada
console.routes.target.stripPrefix: Sem o prefixo
console.upstreams.title: Serviços de destino
console.upstreams.lead: Se cada um acabou de aceitar uma conexão deste nó.
console.upstreams.empty: Não há serviços de destino.
console.upstreams.upstream: Serviço de destino
console.upstreams.address: Endereço
console.upstreams.health: Estado
console.upstreams.up: Disponível
console.upstreams.down: Fora do ar
console.upstreams.latency: '{milliseconds} ms'
console.upstreams.refused: Recusa conexões
console.upstreams.unknownHost: O nome é desconhecido
console.upstreams.timedOut: Não responde
console.upstreams.unreachable: Inacessível
console.upstreams.someDown: '{count, plural, one {Um serviço de destino não aceita conexões} other {# serviços de destino não aceitam conexões}}'
console.overview.title: Visão geral
console.overview.attention: Requer atenção
console.overview.allWell: Nada requer sua atenção.
console.overview.unchecked: '{name}: a verificação não terminou'
console.overview.noAnswer: '{name}: sem resposta em {seconds} segundos'
console.overview.health: Estado
console.overview.health.lead: Verificado agora a partir deste nó.
console.overview.working: Funcionando
console.stores.title: Armazenamento
console.stores.database: O banco de dados
console.stores.sessions: O armazenamento de sessões
console.stores.down: '{name} não responde'
console.stores.unwritable: '{name} recusa gravações'
console.stores.lead: Os logins falham até que isso seja resolvido. A causa está no log.
console.explain.title: Explicar uma solicitação
console.explain.lead: O que o gateway faria com ela e por quê. Nada é enviado.
console.explain.method: Método
console.explain.url: Caminho ou URL
console.explain.user: Usuário
console.explain.userPlaceholder: Um desconhecido
console.explain.address: Endereço do cliente
console.explain.submit: Explicar
console.explain.allowed: Permitida
console.explain.denied: Recusada
console.explain.response: Resposta
console.explain.sentAs: Enviada como
console.explain.folder: Pasta
console.explain.header: Cabeçalho
console.explain.value: Valor
console.explain.requestId: (novo a cada solicitação)
console.explain.session: (a sessão)
console.explain.assertion: (um JWT assinado)
console.explain.stopped: Barrada
console.explain.unmet: Ainda exige
console.sentence.forAdministrators: O console é para administradores.
console.sentence.notAddress: O endereço deve ser IPv4 ou IPv6.
console.sentence.notMethod: O método deve ser uma palavra como GET ou POST.
console.sentence.notUrl: A URL deve começar com http://, https:// ou uma barra.
console.sentence.ownPrefix: O próprio gateway responde a tudo sob {prefix}, com regras próprias.
console.sentence.ownPath: O próprio gateway responde a isto.
console.sentence.dialectPath: O próprio dialeto {name} responde a isto.
console.sentence.disabledUser: O usuário está desativado, por isso conta como um desconhecido.
console.sentence.rootOff: O root está desativado, por isso conta como um desconhecido.
console.sentence.adminAddress: A administração exige um endereço de cliente em {networks}.
console.sentence.adminHosts: A administração só é servida em {hosts}.
console.sentence.adminWildcard: A administração não é servida em um host curinga.
console.sentence.noRoute: Nenhuma rota corresponde a este host, caminho e método.
console.sentence.needsSignIn: login
console.sentence.needsSameSite: uma solicitação que não tenha sido causada por outro site
console.sentence.needsAddress: um endereço de cliente em {networks}
console.sentence.needsPermission: a permissão {permission}
console.sentence.needsRole: a função {role}
console.sentence.needsAnyRole: 'uma destas funções: {roles}'
console.sentence.needsTenant: a organização {tenant}
console.sentence.needsAnyTenant: 'uma destas organizações: {tenants}'
console.sentence.toSignIn: Um navegador é enviado à página de login.
console.sentence.public: A rota é pública, por isso ninguém é identificado.
console.sentence.afterSecondFactor: O usuário tem tudo o que a rota exige, assim que a sessão passar por um segundo fator.
console.sentence.afterBinding: O usuário tem tudo o que a rota exige, assim que a sessão estiver vinculada ao dispositivo.
console.sentence.afterBindingAndSecondFactor: O usuário tem tudo o que a rota exige, assim que a sessão estiver vinculada e passar por um segundo fator.
console.sentence.admitted: O usuário está conectado e tem tudo o que a rota exige.
console.sentence.optional: Aqui o login é opcional.
console.sentence.takesTokens: Ela também aceita tokens OAuth para o recurso {resource}.
console.sentence.needs: A rota exige {phrase}.
console.sentence.needsValidTokens: tokens válidos
console.sentence.needsBasicKey: uma chave de API como senha Basic, ou qualquer outra credencial
console.sentence.needsOwnToken: um token emitido para ela
console.sentence.needsRateLimit: um cliente dentro do limite de solicitações
console.sentence.needsSecondFactor: uma sessão com um segundo fator confirmado
console.sentence.needsBinding: uma sessão vinculada ao dispositivo
console.sentence.serviceAccountStopped: Uma conta de serviço não pode confirmar um segundo fator, por isso é sempre barrada.
console.sentence.userStopped: O usuário não tem um segundo fator e será barrado até configurar um.
console.sentence.userStoppedUnlessVouched: O usuário não tem um segundo fator e será barrado até configurar um, a menos que o provedor informe que ele confirmou um lá.
