import { z } from 'zod';
import { labelOf, ROOT_ID } from '../core/users/account.js';
import { fields, line } from '../core/users/fields.js';
import { DAY, HOUR, SECOND } from '../base/clock.js';
import type { Refusal } from '../base/errors.js';
import { ADMIN_ROLE, type Config, type DialectConfig } from '../config/config.js';
import { identifierInput } from '../core/sign-in/password-proof.js';
import type { SignInPolicy } from '../core/sign-in/types.js';
import type { Visit } from '../http/request-context.js';
import type { User } from '../core/policy/identity.js';
import type { Grant } from '../core/sessions/sessions.js';
import { accessLifetime } from '../core/sessions/tokens.js';
import { byPassword, deviceOf, finished, get, inWords, lifetimesOf, post } from './shared.js';
import { refreshInBody, signInWith, signOutInBody, type Dialect } from './shared.js';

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
function tokens({ access, refresh, record }: Grant, now: number) {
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
    visit: Visit,
    kind: keyof typeof ROOT,
    identifier: string,
    body: z.output<typeof common>,
    admits?: string[],
  ) {
    const isRoot = identifier.toLowerCase() === ROOT[kind];
    const offer = isRoot
      ? byPassword('username', ROOT_ID, body.password)
      : byPassword(kind, identifier, body.password);
    const { user, grant } = finished(
      await signInWith(visit, offer, { ...policy, admits }, deviceOf({ id: body.deviceId })),
    );
    return { ...tokens(grant, visit.core.clock.now()), user: shown(user) };
  }

  const endpoints = [
    post(`${path}/admin/login`, adminLoginBody, ({ visit, body }) =>
      body.username
        ? login(visit, 'username', body.username, body, [ADMIN_ROLE])
        : login(visit, 'email', body.email ?? '', body, [ADMIN_ROLE]),
    ),
    post(`${path}/login`, loginBody, ({ visit, body }) => login(visit, 'username', body.userId, body)),
    post(`${path}/refresh`, z.object({ refreshToken: z.string().min(1) }), async ({ core, visit, body }) =>
      tokens((await refreshInBody(visit, body.refreshToken)).grant, core.clock.now()),
    ),
    post(`${path}/logout`, z.object({ refreshToken: z.unknown().optional() }), async ({ visit, body }) => {
      await signOutInBody(visit, body.refreshToken);
      return { success: true };
    }),
    get(mePath, z.object({}), ({ caller }) => shown(caller.user)),
  ];

  function envelope(refusal: Refusal, at: string) {
    const { code, status, errors = [] } = refusal;
    if (at === `${path}/refresh` && code === 'INVALID_INPUT')
      return { error: 'refreshToken is required', code: 'MISSING_REFRESH_TOKEN' };
    if (at === `${path}/refresh` && status === 401)
      return { error: 'Invalid or expired refresh token', code: 'INVALID_REFRESH_TOKEN' };
    const isLogin = at === `${path}/login` || at === `${path}/admin/login`;
    if (isLogin && errors.some(({ field }) => field !== 'deviceId')) {
      return { error: 'username/email and password are required', code: 'MISSING_CREDENTIALS' };
    }
    if (code === 'INVALID_CREDENTIALS') return { error: 'Invalid username/email or password', code };
    return { error: code === 'ACCOUNT_DISABLED' ? 'Account is disabled' : inWords(refusal), code };
  }

  return { name, endpoints, envelope };
}
