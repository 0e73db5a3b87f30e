import { z } from 'zod';
import { DAY, MINUTE } from '../base/clock.js';
import type { Config } from '../config/config.js';
import { accessCatalogue, roleProfile } from '../core/policy/access-catalogue.js';
import type { Services } from '../core/services.js';
import { identifierInput } from '../core/sign-in/password-proof.js';
import type { SignInOutcome, SignInPolicy } from '../core/sign-in/types.js';
import { ROOT_ID } from '../core/users/account.js';
import { fields, line } from '../core/users/fields.js';
import { register } from '../features/registration/register.js';
import type { Dialect } from '../http/dialect.js';
import { auditEndpoints } from './console-audit.js';
import { accessProfile, catalogueRole, succeeded, tokensOf, utcTime } from './console-views.js';
import type { DialectConfig } from './settings.js';
import {
  byPassword,
  finished,
  get,
  inWords,
  lifetimesOf,
  post,
  refreshInBody,
  signInWith,
  signOutInBody,
} from './shared.js';

const DOCUMENTED = { accessTtl: 4 * MINUTE, idleTimeout: 15 * MINUTE, maxAge: 30 * DAY, reuseGrace: 0 };
const MIN_CUSTOMER_PASSWORD_LENGTH = 6;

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
  const forAdmins = (services: Services): SignInPolicy => ({
    session,
    asks: [],
    admits: [...services.roles.roles.keys()].filter((role) => roleProfile(services, role).consoleAccess),
  });

  async function reply(services: Services, outcome: SignInOutcome, refreshToken?: string) {
    const { user, tokenSet } = finished(outcome);
    return succeeded({
      ...tokensOf(tokenSet, refreshToken),
      user: await accessProfile(services, settings, user),
    });
  }

  const endpoints = [
    post(
      `${path}/login`,
      z.object({ email: identifierInput, password: fields.password }),
      async ({ services, context, body }) => {
        const isRoot = body.email.toLowerCase() === rootEmail.toLowerCase();
        const offer = isRoot
          ? byPassword('username', ROOT_ID, body.password)
          : byPassword('email', body.email, body.password);
        return reply(services, await signInWith(context, offer, forAdmins(services)));
      },
    ),
    post(`${path}/customer/login`, customerLogin, async ({ services, context, body }) =>
      reply(
        services,
        await signInWith(context, byPassword('phone', body.phone, body.password), forCustomers),
      ),
    ),
    post(
      `${path}/customer/register`,
      customerRegistration,
      async ({ services, context, body: { email, ...input } }) => {
        const open = { roles: [customerRole], shortestPassword: MIN_CUSTOMER_PASSWORD_LENGTH };
        return reply(
          services,
          await register(
            services,
            { ...input, attributes: email ? { email } : {} },
            open,
            context.signInContext(forCustomers),
          ),
        );
      },
      { status: 201 },
    ),
    post(
      `${path}/refresh`,
      z.object({ refresh_token: z.string().min(1) }),
      async ({ services, context, body }) => {
        const refreshed = await refreshInBody(context, body.refresh_token);
        return reply(services, refreshed, refreshed.refreshToken);
      },
    ),
    post(
      `${path}/logout`,
      z.object({ refresh_token: z.unknown().optional() }),
      async ({ services, context, body }) => {
        await signOutInBody(context, body.refresh_token);
        return succeeded({ closed: true, closed_at: utcTime(services.clock.now()) });
      },
    ),
    get(`${path}/me`, z.object({}), async ({ services, principal }) =>
      succeeded({ user: await accessProfile(services, settings, principal.user) }),
    ),
    get(`${path}/access-catalog`, z.object({}), ({ services, principal }) => {
      const { roles, scopeTypes } = accessCatalogue(services, principal);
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
    envelope: (error) => ({
      success: false,
      message: inWords(error, { to: 'end_date', from: 'start_date' }),
    }),
  };
}
