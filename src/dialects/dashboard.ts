import { z } from 'zod';
import { DAY, HOUR, SECOND } from '../base/clock.js';
import type { GatewayError } from '../base/errors.js';
import { ADMIN_ROLE, type Config } from '../config/config.js';
import type { User } from '../core/policy/identity.js';
import type { TokenSet } from '../core/sessions/sessions.js';
import { accessLifetime } from '../core/sessions/tokens.js';
import { identifierInput } from '../core/sign-in/password-proof.js';
import type { SignInPolicy } from '../core/sign-in/types.js';
import { primaryIdentifier, ROOT_ID } from '../core/users/account.js';
import { fields, line } from '../core/users/fields.js';
import type { Dialect } from '../http/dialect.js';
import type { RequestContext } from '../http/request-context.js';
import type { DialectConfig } from './settings.js';
import {
  formatErrorMessage,
  get,
  passwordCredentials,
  post,
  refreshWithBodyToken,
  requireSignedIn,
  resolveLifetimes,
  signInWith,
  signOutWithBodyToken,
  toDevice,
} from './shared.js';

const ROOT = { username: 'ziri', email: 'ziri@ziri.local' };

const blankOr = (type: z.ZodString) => z.union([z.literal(''), type]).nullish();
const commonFields = z.object({ password: fields.password, deviceId: line(255).nullish() });
const loginBody = commonFields.extend({ userId: identifierInput });
const adminLoginBody = commonFields
  .extend({ username: blankOr(identifierInput), email: blankOr(identifierInput) })
  .refine(({ username, email }) => Boolean(username) || Boolean(email), { path: ['username'] });

function toUserReply(user: User) {
  const isRoot = user.id === ROOT_ID;
  return {
    userId: isRoot ? ROOT.username : primaryIdentifier(user),
    email: isRoot ? ROOT.email : user.email,
    role: user.roles[0] ?? 'user',
    name: user.name ?? primaryIdentifier(user),
  };
}

/** A session opened outside this dialect may rotate its refresh token, so the reply includes the new one. */
function toTokenFields({ access, refresh, record }: TokenSet, now: number) {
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
  const lifetimes = resolveLifetimes(config, settings, {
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
    body: z.output<typeof commonFields>,
    admits?: string[],
  ) {
    const isRoot = identifier.toLowerCase() === ROOT[kind];
    const credentials = isRoot
      ? passwordCredentials('username', ROOT_ID, body.password)
      : passwordCredentials(kind, identifier, body.password);
    const { user, tokenSet } = requireSignedIn(
      await signInWith(context, credentials, { ...policy, admits }, toDevice({ id: body.deviceId })),
    );
    return { ...toTokenFields(tokenSet, context.services.clock.now()), user: toUserReply(user) };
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
        toTokenFields(
          (await refreshWithBodyToken(context, body.refreshToken)).tokenSet,
          services.clock.now(),
        ),
    ),
    post(`${path}/logout`, z.object({ refreshToken: z.unknown().optional() }), async ({ context, body }) => {
      await signOutWithBodyToken(context, body.refreshToken);
      return { success: true };
    }),
    get(mePath, z.object({}), ({ principal }) => toUserReply(principal.user)),
  ];

  function envelope(error: GatewayError, requestPath: string) {
    const { code, status, errors = [] } = error;
    if (requestPath === `${path}/refresh` && code === 'INVALID_INPUT')
      return { error: 'refreshToken is required', code: 'MISSING_REFRESH_TOKEN' };
    if (requestPath === `${path}/refresh` && status === 401)
      return { error: 'Invalid or expired refresh token', code: 'INVALID_REFRESH_TOKEN' };
    const isLogin = requestPath === `${path}/login` || requestPath === `${path}/admin/login`;
    if (isLogin && errors.some(({ field }) => field !== 'deviceId')) {
      return { error: 'username/email and password are required', code: 'MISSING_CREDENTIALS' };
    }
    if (code === 'INVALID_CREDENTIALS') return { error: 'Invalid username/email or password', code };
    return { error: code === 'ACCOUNT_DISABLED' ? 'Account is disabled' : formatErrorMessage(error), code };
  }

  return { name, endpoints, envelope };
}
