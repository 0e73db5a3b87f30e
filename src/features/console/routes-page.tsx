import type { RouteConfig } from '../../config/config.js';
import { requireRunsGateway } from '../../core/policy/administration.js';
import type { SignedInCall } from '../../ui/page-call.js';
import { signedInPage } from '../../ui/page.js';
import { Badge, Badges, Panel } from '../../ui/components/parts.js';
import { Shell } from '../../ui/components/shell.js';
import { ExplainPanel, routeName } from './explain-panel.js';
import { Table } from '../../ui/console/listing.js';
import { explain, type Explanation } from '../../proxy/explain.js';
import { probeUpstream } from './probe-upstream.js';

const ACCESS = { 'signed-in': 'Signed in', optional: 'Sign-in optional', public: 'Public' };

export const routesPage = signedInPage({
  path: '/console/routes',
  async show(call) {
    requireRunsGateway(call.principal);
    const { method = 'GET', url, user } = call.filled('method', 'url', 'user');
    const explanation = url ? await explain(call.context.runtime, { method, url, user }) : undefined;
    return routesView(call, explanation);
  },
  retry(call) {
    requireRunsGateway(call.principal);
    return routesView(call);
  },
});

async function routesView(call: SignedInCall, explanation?: Explanation) {
  const { routes, upstreams } = call.context.runtime.config;
  const members = await Promise.all(
    Object.entries(upstreams).flatMap(([name, { urls }]) =>
      urls.map(async (url) => ({ name, url, reach: await probeUpstream(url) })),
    ),
  );
  return (
    <Shell title="Routes" lead="They are set in the config file. The most specific one wins.">
      <ExplainPanel call={call} explanation={explanation} />
      <Panel title="Route table">
        <Table
          items={routes}
          columns={{
            Route: (route) => (
              <>
                <code>{routeName(route)}</code> {route.exact && <Badge>exact</Badge>}
              </>
            ),
            Access: ({ access }) => ACCESS[access],
            Needs: (route) => needsOf(route).length > 0 && <Badges items={needsOf(route)} />,
            'Goes to': (route) => (
              <>
                {route.upstream ?? (route.static ? 'Static files' : 'Forward auth')}
                <span class="hint">{route.static ?? (route.stripPrefix && 'Without the prefix')}</span>
              </>
            ),
          }}
        />
      </Panel>
      <Panel title="Upstreams" lead="Whether each took a connection from this node just now.">
        <Table
          items={members}
          empty="There are no upstreams."
          columns={{
            Upstream: ({ name }) => <strong>{name}</strong>,
            Address: ({ url }) => <code>{url}</code>,
            Health: ({ reach }) => (
              <>
                {reach.up ? <Badge tone="good">Up</Badge> : <Badge tone="bad">Down</Badge>}{' '}
                <span class="muted">{reach.up ? `${reach.milliseconds} ms` : reach.reason}</span>
              </>
            ),
          }}
        />
      </Panel>
    </Shell>
  );
}

function needsOf({ permissions, roles, tenants, secondFactor }: RouteConfig): string[] {
  const oneOf = (kind: string, names: string[]) =>
    names.length > 0 ? [`${kind} ${names.join(' or ')}`] : [];
  return [
    ...permissions,
    ...oneOf('role', roles),
    ...oneOf('tenant', tenants),
    ...(secondFactor ? ['second factor'] : []),
  ];
}
