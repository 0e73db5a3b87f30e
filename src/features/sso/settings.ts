import { z } from 'zod';
import type { CheckContext } from '../../config/checks/check.js';
import { nameChecker } from '../../config/checks/roles.js';
import type { FeatureSettings } from '../../config/feature-settings.js';
import { asList, choice, matching, oneOrMore, text } from '../../config/values/basic.js';
import { list, mapping, restriction, section } from '../../config/values/containers.js';
import { roleName } from '../../config/values/names.js';
import { hostName, serviceUrl } from '../../config/values/network.js';

const LOCAL_ISSUER = /^http:\/\/(([^/:]+\.)?localhost|127(\.\d+){3}|\[::1\])(:\d+)?(\/|$)/i;

const providerName = matching(
  'a name of letters, digits, - and _, since it is part of an address',
  /^[\w-]{1,40}$/,
);

const issuerUrl = serviceUrl(
  ['http', 'https'],
  'https://id.example.com',
  // Given the address of the discovery document, openid-client would skip its check of the issuer.
  (url) =>
    url.search === '' &&
    url.username === '' &&
    url.password === '' &&
    !url.pathname.includes('/.well-known/'),
);

const provider = mapping({
  issuer: issuerUrl,
  clientId: text,
  clientSecret: text.optional(),
  label: text.optional(),
  scopes: z.array(matching('one scope, such as email', /^[!#-[\]-~]+$/)).optional(),
  /** Who gets an account at their first sign-in. */
  allow: z
    .union([
      choice('everyone', 'nobody'),
      mapping({
        emailDomains: restriction(hostName, 'every domain'),
        groups: restriction(text, 'every group'),
      }).refine(({ emailDomains, groups }) => emailDomains ?? groups, {
        error: 'this names nobody',
        params: { fix: 'list `emailDomains` or `groups`, or write `allow: everyone`' },
      }),
    ])
    .prefault('nobody'),
  roles: section({
    default: list(roleName),
    claim: text.prefault('groups'),
    map: z.record(text, oneOrMore(roleName)).optional(),
  }),
});

const schema = z.record(providerName, provider).prefault({});

export type ProviderConfig = z.output<typeof provider>;

declare module '../../config/schema.js' {
  interface FeatureKeys {
    providers: typeof schema;
  }
}

export const settings: FeatureSettings = {
  key: 'providers',
  after: 'routes',
  schema,
  checks: [{ after: 'newDeviceRoles', run: checkRoleNames }, { run: checkIssuers }],
};

function checkRoleNames(context: CheckContext): void {
  const checkRoles = nameChecker('role', context);
  for (const [name, provider] of Object.entries(context.draft.providers ?? {})) {
    const at = ['providers', name, 'roles'];
    checkRoles(provider?.roles?.default, [...at, 'default']);
    for (const [group, roles] of Object.entries(provider?.roles?.map ?? {}))
      checkRoles(asList(roles), [...at, 'map', group]);
  }
}

function checkIssuers({ draft, findings }: CheckContext): void {
  for (const [name, provider] of Object.entries(draft.providers ?? {})) {
    const issuer = provider?.issuer ?? '';
    if (!/^http:/i.test(issuer) || LOCAL_ISSUER.test(issuer)) continue;
    findings.warn(
      ['providers', name, 'issuer'],
      'over plain http, anyone on the way can pose as the provider and sign in as any of its users',
      'use https',
    );
  }
}
