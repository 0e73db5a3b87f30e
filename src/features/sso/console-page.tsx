import { requireRunsGateway } from '../../core/policy/administration.js';
import { Badges, Facts, Panel } from '../../ui/components/parts.js';
import { Shell } from '../../ui/components/shell.js';
import { signedInPage } from '../../ui/page.js';
import { oidcClients } from './oidc-client.js';
import { redirectUriOf } from './pages.js';
import type { ProviderConfig } from './settings.js';

export const providersPage = signedInPage({
  path: '/console/providers',
  show({ services, principal, site }) {
    requireRunsGateway(principal);
    return (
      <Shell title="Single sign-on" lead="OpenID Connect providers. They are set in the config file.">
        {[...oidcClients(services).values()].map(({ name, label, config }) => (
          <Panel title={label} lead={config.issuer}>
            <Facts
              of={{
                'Client ID': <code>{config.clientId}</code>,
                'Who gets an account': whoIsAllowed(config),
                'Roles for everyone': <Badges items={config.roles.default} />,
                'Roles by group': <Badges items={mappingsOf(config)} />,
              }}
            />
            <p>
              <span class="hint">Redirect URI</span>
              <code>{redirectUriOf(site, name)}</code>
            </p>
          </Panel>
        ))}
        {oidcClients(services).size === 0 && (
          <Panel title="No provider is set up">
            <p>
              Add one under <code>providers</code>, and register this redirect URI with it:{' '}
              <code>{redirectUriOf(site, 'NAME')}</code>
            </p>
          </Panel>
        )}
      </Shell>
    );
  },
});

function whoIsAllowed({ allow }: ProviderConfig): string {
  if (typeof allow === 'string') return allow === 'everyone' ? 'Everyone' : 'Nobody new';
  const needs = [
    allow.emailDomains && `with an address at ${allow.emailDomains.join(' or ')}`,
    allow.groups && `in the group ${allow.groups.join(' or ')}`,
  ];
  return `Those ${needs.filter(Boolean).join(', and ')}`;
}

function mappingsOf({ roles }: ProviderConfig): string[] {
  return Object.entries(roles.map ?? {}).map(([group, given]) => `${group} → ${[given].flat().join(', ')}`);
}
