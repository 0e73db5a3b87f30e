import { SECOND } from '../../base/clock.js';
import { countedBy, type RouteConfig } from '../../config/config.js';
import { MAX_PAGE_SIZE, paginate } from '../../core/paging.js';
import { requireGlobalAdmin } from '../../core/policy/administration.js';
import { explain, type Explanation } from '../../proxy/explain/explain.js';
import { anyOf } from '../../ui/components/format.js';
import { Badge, Badges, Panel } from '../../ui/components/parts.js';
import { Shell } from '../../ui/components/shell.js';
import { Pager, parsePageQuery, SearchForm, Table } from '../../ui/console/listing.js';
import { signedInPage } from '../../ui/page.js';
import type { SignedInCall } from '../../ui/page-call.js';
import type { Text } from '../../ui/text.js';
import { ExplainPanel, routeName } from './explain-panel.js';
import { t } from './messages.js';
import { probeUpstreams } from './probe-upstream.js';

const ACCESS = {
  'signed-in': t('console.routes.access.signedIn'),
  optional: t('console.routes.access.optional'),
  public: t('console.routes.access.public'),
};

export const routesPage = signedInPage({
  path: '/console/routes',
  async show(call) {
    requireGlobalAdmin(call.principal);
    const {
      method = 'GET',
      url,
      user,
      tenant,
      ...given
    } = call.filled('method', 'url', 'user', 'tenant', 'address');
    const address = given.address?.trim() ?? call.context.inbound.address;
    const explanation = url
      ? await explain(call.context.runtime, { method, url, user, tenant, address })
      : undefined;
    return routesView(call, explanation);
  },
  retry(call) {
    requireGlobalAdmin(call.principal);
    return routesView(call);
  },
});

async function routesView(call: SignedInCall, explanation?: Explanation) {
  const { config } = call.context.runtime;
  const query = { ...parsePageQuery(call), pageSize: MAX_PAGE_SIZE };
  const found = paginate(config.routes, query, routeName);
  const isPaged = config.routes.length > query.pageSize;
  const members = await probeUpstreams(config);
  return (
    <Shell title={t('console.routes.title')} lead={t('console.routes.lead')}>
      <ExplainPanel call={call} explanation={explanation} />
      <Panel title={t('console.routes.table')}>
        {isPaged && <SearchForm label={t('console.routes.route')} search={query.search} />}
        <Table
          items={found.items}
          columns={[
            [
              t('console.routes.route'),
              (route) => (
                <>
                  <code>{routeName(route)}</code> {route.exact && <Badge>{t('console.routes.exact')}</Badge>}
                </>
              ),
            ],
            [
              t('console.routes.access'),
              ({ access, basicAuth }) => (
                <>
                  {ACCESS[access]} {basicAuth && <Badge>{t('console.routes.basicAuth')}</Badge>}
                </>
              ),
            ],
            [
              t('console.routes.needs'),
              (route) => routeRequirements(route).length > 0 && <Badges items={routeRequirements(route)} />,
            ],
            [
              t('console.routes.target'),
              (route) => (
                <>
                  {route.upstream ??
                    (route.static
                      ? t('console.routes.target.static')
                      : t('console.routes.target.forwardAuth'))}
                  <span class="hint">
                    {route.static ?? (route.stripPrefix && t('console.routes.target.stripPrefix'))}
                  </span>
                </>
              ),
            ],
          ]}
        />
        {isPaged && <Pager of={found} query={{ search: query.search }} />}
      </Panel>
      <Panel id="upstreams" title={t('console.upstreams.title')} lead={t('console.upstreams.lead')}>
        <Table
          items={members}
          empty={t('console.upstreams.empty')}
          columns={[
            [t('console.upstreams.upstream'), ({ name }) => <strong>{name}</strong>],
            [t('console.upstreams.address'), ({ url }) => <code>{url}</code>],
            [
              t('console.upstreams.health'),
              ({ reach }) => (
                <>
                  {reach.up ? (
                    <Badge tone="good">{t('console.upstreams.up')}</Badge>
                  ) : (
                    <Badge tone="bad">{t('console.upstreams.down')}</Badge>
                  )}{' '}
                  <span class="muted">
                    {reach.up
                      ? t('console.upstreams.latency', { milliseconds: reach.milliseconds })
                      : reach.reason}
                  </span>
                </>
              ),
            ],
          ]}
        />
      </Panel>
    </Shell>
  );
}

function routeRequirements(route: RouteConfig): Text[] {
  const { permissions, roles, tenants, secondFactor, deviceBound, networks, rateLimit, oauth } = route;
  return [
    ...(networks ? [t('console.routes.needs.network', { names: anyOf(networks) })] : []),
    ...permissions,
    ...(roles.length > 0 ? [t('console.routes.needs.role', { names: anyOf(roles) })] : []),
    ...(tenants.length > 0 ? [t('console.routes.needs.tenant', { names: anyOf(tenants) })] : []),
    ...(secondFactor ? [t('console.routes.needs.secondFactor')] : []),
    ...(deviceBound ? [t('console.routes.needs.deviceBound')] : []),
    ...(rateLimit ? [describeRateLimit(rateLimit, countedBy(route))] : []),
    ...(oauth ? [t('console.routes.takesOAuth')] : []),
  ];
}

function describeRateLimit(
  { requests, per }: NonNullable<RouteConfig['rateLimit']>,
  by: ReturnType<typeof countedBy>,
): Text {
  const values = { requests, seconds: per / SECOND };
  return {
    user: t('console.routes.rateLimit.user', values),
    address: t('console.routes.rateLimit.address', values),
    tenant: t('console.routes.rateLimit.tenant', values),
  }[by];
}
