import { z } from 'zod';
import { DAY, HOUR, SECOND } from '../base/clock.js';
import type { GatewayError } from '../base/errors.js';
import { ADMIN_ROLE, type Config } from '../config/config.js';
import type { User } from '../core/policy/identity.js';
import type { TokenSet } from '../core/sessions/sessions.js';
import { accessLifetime } from '../core/sessions/tokens.js';
import { identifierInput } from '../core/sign-in/password-proof.js';
import type { SignInPolicy } from '../core/sign-in/types.js';
import { labelOf, ROOT_ID } from '../core/users/account.js';
import { fields, line } from '../core/users/fields.js';
import type { Dialect } from '../http/dialect.js';
import type { RequestContext } from '../http/request-context.js';
import type { DialectConfig } from './settings.js';
import {
  byPassword,
  deviceOf,
  finished,
  get,
  inWords,
  lifetimesOf,
  post,
  refreshInBody,
  signInWith,
  signOutInBody,
} from './shared.js';

const ROOT = { username: 'ziri', email: 'ziri@ziri.local' };

const blankOr = (type: z.ZodString) => z.union([z.literal(''), type]).nullish();
const common = z.object({ password: fields.password, deviceId: line(255).nullish() });
const loginBody = common.extend({ userId: identifierInput });
const adminLoginBody = common
  .extend({ username: blankOr(identifierInput), email: blankOr(identifierInput) })
  .refine(({ username, email }) => Boolean(username) || Boolean(email), { path: ['username'] });

function shown(user: User) {
  const isRoot = user.id === ROOT_ID;
  return {
    userId: isRoot ? ROOT.username : labelOf(user),
    email: isRoot ? ROOT.email : user.email,
    role: user.roles[0] ?? 'user',
    name: user.name ?? labelOf(user),
  };
}

/** A session from another entrance may rotate, and must then get its successor. */
function tokens({ access, refresh, record }: TokenSet, now: number) {
  const lifetime = Math.min(accessLifetime(record.policy), record.expiresAt - now);
  return {
    accessToken: access.value,
    refreshToken: refresh?.value,
    expiresIn: Math.ceil(lifetime / SECOND),
    tokenType: 'Bearer',
  };
}

export function dashboardDialect(config: Config, settings: DialectConfig<'dashboard'>): Dialect {
  const name = 'dashboard';
  const { path, mePath } = settings;
  const lifetimes = lifetimesOf(config, settings, {
    accessTtl: HOUR,
    idleTimeout: 7 * DAY,
    maxAge: 30 * DAY,
  });
  const policy: SignInPolicy = {
    session: { ...lifetimes, rotates: false, delivery: 'body', entrance: name },
    asks: [],
  };

  async function login(
    context: RequestContext,
    kind: keyof typeof ROOT,
    identifier: string,
    body: z.output<typeof common>,
    admits?: string[],
  ) {
    const isRoot = identifier.toLowerCase() === ROOT[kind];
    const offer = isRoot
      ? byPassword('username', ROOT_ID, body.password)
      : byPassword(kind, identifier, body.password);
    const { user, tokenSet } = finished(
      await signInWith(context, offer, { ...policy, admits }, deviceOf({ id: body.deviceId })),
    );
    return { ...tokens(tokenSet, context.services.clock.now()), user: shown(user) };
  }

  const endpoints = [
    post(`${path}/admin/login`, adminLoginBody, ({ context, body }) =>
      body.username
        ? login(context, 'username', body.username, body, [ADMIN_ROLE])
        : login(context, 'email', body.email ?? '', body, [ADMIN_ROLE]),
    ),
    post(`${path}/login`, loginBody, ({ context, body }) => login(context, 'username', body.userId, body)),
    post(
      `${path}/refresh`,
      z.object({ refreshToken: z.string().min(1) }),
      async ({ services, context, body }) =>
        tokens((await refreshInBody(context, body.refreshToken)).tokenSet, services.clock.now()),
    ),
    post(`${path}/logout`, z.object({ refreshToken: z.unknown().optional() }), async ({ context, body }) => {
      await signOutInBody(context, body.refreshToken);
      return { success: true };
    }),
    get(mePath, z.object({}), ({ principal }) => shown(principal.user)),
  ];

  function envelope(error: GatewayError, at: string) {
    const { code, status, errors = [] } = error;
    if (at === `${path}/refresh` && code === 'INVALID_INPUT')
      return { error: 'refreshToken is required', code: 'MISSING_REFRESH_TOKEN' };
    if (at === `${path}/refresh` && status === 401)
      return { error: 'Invalid or expired refresh token', code: 'INVALID_REFRESH_TOKEN' };
    const isLogin = at === `${path}/login` || at === `${path}/admin/login`;
    if (isLogin && errors.some(({ field }) => field !== 'deviceId')) {
      return { error: 'username/email and password are required', code: 'MISSING_CREDENTIALS' };
    }
    if (code === 'INVALID_CREDENTIALS') return { error: 'Invalid username/email or password', code };
    return { error: code === 'ACCOUNT_DISABLED' ? 'Account is disabled' : inWords(error), code };
  }

  return { name, endpoints, envelope };
}
