import { createHash } from 'node:crypto';
import { z } from 'zod';
import { DAY, MINUTE } from '../base/clock.js';
import type { Config } from '../config/config.js';
import { hasPermission } from '../core/policy/access.js';
import type { User } from '../core/policy/identity.js';
import type { Services } from '../core/services.js';
import { refresh } from '../core/sessions/refresh.js';
import { signOut } from '../core/sessions/sign-out.js';
import { identifierInput } from '../core/sign-in/password-proof.js';
import type { SignInPolicy } from '../core/sign-in/types.js';
import { fields } from '../core/users/fields.js';
import type { Dialect } from '../http/dialect.js';
import { presentedTokens } from '../http/inbound.js';
import type { DialectConfig } from './settings.js';
import { formatErrorMessage, post, requireSignedIn, resolveLifetimes, signInWith } from './shared.js';

/** Derives an id that is the same on every node and in every release, because clients may store it. */
const stableId = (kind: string, name: string) =>
  createHash('sha256').update(`${kind} ${name}`).digest('hex').slice(0, 32);

/** Formats hex digits as a version 4 UUID, because clients check the version and variant. */
const asUuid = (hex: string) => hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12})$/, '$1-$2-4$3-8$4-$5');

function toUserReply({ id, username, email, phone, roles }: User, adminRoles: string[]) {
  const [role = null] = roles;
  const isAdmin = adminRoles.some((each) => roles.includes(each));
  return {
    user_id: id,
    name: username,
    email,
    phone,
    role,
    role_id: role && asUuid(stableId('role', role)),
    isAdmin,
  };
}

function listPermissions({ config, roles }: Services, user: User) {
  const catalogue = config.permissions ? Object.entries(config.permissions) : [...roles.permissions];
  return catalogue.map(([name, { description = name }]) => ({
    id: stableId('permission', name),
    name,
    description,
    enabled: hasPermission(user, name),
  }));
}

export function posDialect(config: Config, settings: DialectConfig<'pos'>): Dialect {
  const name = 'pos';
  const { path, adminRoles } = settings;
  const lifetimes = resolveLifetimes(config, settings, {
    accessTtl: MINUTE,
    idleTimeout: 30 * DAY,
    maxAge: 30 * DAY,
  });
  const policy: SignInPolicy = {
    session: { ...lifetimes, rotates: false, delivery: 'cookie', entrance: name },
    allowsPin: true,
    asks: [],
  };

  const endpoints = [
    post(
      `${path}/login`,
      z.object({ name: identifierInput, pin: fields.password }),
      async ({ services, context, body }) => {
        const credentials = {
          method: 'pin',
          kinds: ['username'],
          identifier: body.name,
          secret: body.pin,
        } as const;
        const { user, tokenSet } = requireSignedIn(await signInWith(context, credentials, policy));
        context.replaceCookies(tokenSet);
        return {
          message: 'Login successful',
          user: toUserReply(user, adminRoles),
          perms: listPermissions(services, user),
        };
      },
    ),
    post(`${path}/refresh`, z.unknown(), async ({ services, context }) => {
      const { cookies } = context.inbound;
      const { session, tokenSet } = await refresh(services, cookies, context.client, 'cookie');
      if (tokenSet) context.setCookies(tokenSet);
      // The browser renews a bound session by itself, so the reply for such a session has its current token.
      const isOwn = (token: string) => services.tokens.verify('access', [token])[0]?.id === session.id;
      const current = session.binding ? cookies.access.find(isOwn) : tokenSet?.access.value;
      // Only this dialect's sessions get the token in the body. Scripts must never see another cookie session's
      // tokens.
      const accessToken = session.policy.entrance === name ? current : undefined;
      return { message: 'Access token refreshed successfully', accessToken };
    }),
    post(`${path}/logout`, z.unknown(), async ({ services, context }) => {
      await signOut(services, presentedTokens(context.inbound), { client: context.client });
      context.clearCookies();
      return { message: 'Logout successful' };
    }),
  ];
  const cookieNames = { access: 'accessToken', refresh: 'refreshToken' };
  return { name, endpoints, cookieNames, envelope: (error) => ({ message: formatErrorMessage(error) }) };
}
