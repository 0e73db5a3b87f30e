import { z } from 'zod';
import { ROOT_ID } from '../core/users/account.js';
import { fields, line } from '../core/users/fields.js';
import { DAY, MINUTE } from '../base/clock.js';
import type { Config, DialectConfig } from '../config/config.js';
import { accessCatalogue, roleProfile } from '../core/policy/access-catalogue.js';
import type { Core } from '../core/services.js';
import { identifierInput } from '../core/sign-in/password-proof.js';
import { register } from '../features/registration/register.js';
import type { SignInOutcome, SignInPolicy } from '../core/sign-in/types.js';
import { auditEndpoints } from './console-audit.js';
import { accessProfile, catalogueRole, succeeded, tokensOf, utcTime } from './console-views.js';
import { byPassword, finished, get, inWords, lifetimesOf, post } from './shared.js';
import { refreshInBody, signInWith, signOutInBody, type Dialect } from './shared.js';

const DOCUMENTED = { accessTtl: 4 * MINUTE, idleTimeout: 15 * MINUTE, maxAge: 30 * DAY, reuseGrace: 0 };
const SHORTEST_CUSTOMER_PASSWORD = 6;

/** Only the digits count, and a plus at the start. */
const phone = line(64)
  .overwrite((text) => text.replace(/(?!^\+)\D/g, ''))
  .min(1);
const customerLogin = z.object({ phone, password: fields.password });
const customerRegistration = customerLogin.extend({ name: fields.name, email: line(254).nullish() });

export function consoleDialect(config: Config, settings: DialectConfig<'console'>): Dialect {
  const name = 'console';
  const { path, rootEmail, customerRole } = settings;
  const session = {
    ...lifetimesOf(config, settings, DOCUMENTED),
    rotates: true,
    delivery: 'body',
    entrance: name,
  } as const;
  const forCustomers: SignInPolicy = {
    session: { ...session, idleTimeout: session.maxAge },
    asks: [],
    admits: [customerRole],
  };
  const forAdmins = (core: Core): SignInPolicy => ({
    session,
    asks: [],
    admits: [...core.roles.roles.keys()].filter((role) => roleProfile(core, role).consoleAccess),
  });

  async function reply(core: Core, outcome: SignInOutcome, refreshToken?: string) {
    const { user, grant } = finished(outcome);
    return succeeded({ ...tokensOf(grant, refreshToken), user: await accessProfile(core, settings, user) });
  }

  const endpoints = [
    post(
      `${path}/login`,
      z.object({ email: identifierInput, password: fields.password }),
      async ({ core, visit, body }) => {
        const isRoot = body.email.toLowerCase() === rootEmail.toLowerCase();
        const offer = isRoot
          ? byPassword('username', ROOT_ID, body.password)
          : byPassword('email', body.email, body.password);
        return reply(core, await signInWith(visit, offer, forAdmins(core)));
      },
    ),
    post(`${path}/customer/login`, customerLogin, async ({ core, visit, body }) =>
      reply(core, await signInWith(visit, byPassword('phone', body.phone, body.password), forCustomers)),
    ),
    post(
      `${path}/customer/register`,
      customerRegistration,
      async ({ core, visit, body: { email, ...input } }) => {
        const open = { roles: [customerRole], shortestPassword: SHORTEST_CUSTOMER_PASSWORD };
        return reply(
          core,
          await register(
            core,
            { ...input, attributes: email ? { email } : {} },
            open,
            visit.signInContext(forCustomers),
          ),
        );
      },
      { status: 201 },
    ),
    post(`${path}/refresh`, z.object({ refresh_token: z.string().min(1) }), async ({ core, visit, body }) => {
      const refreshed = await refreshInBody(visit, body.refresh_token);
      return reply(core, refreshed, refreshed.refreshToken);
    }),
    post(
      `${path}/logout`,
      z.object({ refresh_token: z.unknown().optional() }),
      async ({ core, visit, body }) => {
        await signOutInBody(visit, body.refresh_token);
        return succeeded({ closed: true, closed_at: utcTime(core.clock.now()) });
      },
    ),
    get(`${path}/me`, z.object({}), async ({ core, caller }) =>
      succeeded({ user: await accessProfile(core, settings, caller.user) }),
    ),
    get(`${path}/access-catalog`, z.object({}), ({ core, caller }) => {
      const { roles, scopeTypes } = accessCatalogue(core, caller);
      return succeeded({
        roles: roles.map(catalogueRole),
        scope_types: scopeTypes.map(({ name: key, label }) => ({ key, label })),
      });
    }),
    ...auditEndpoints(settings),
  ];
  return {
    name,
    endpoints,
    envelope: (refusal) => ({
      success: false,
      message: inWords(refusal, { to: 'end_date', from: 'start_date' }),
    }),
  };
}
