import { createHash } from 'node:crypto';
import { z } from 'zod';
import { fields } from '../core/users/fields.js';
import { DAY, MINUTE } from '../base/clock.js';
import type { Config, DialectConfig } from '../config/config.js';
import type { Core } from '../core/services.js';
import { identifierInput } from '../core/sign-in/password-proof.js';
import { refresh } from '../core/sessions/refresh.js';
import type { SignInPolicy } from '../core/sign-in/types.js';
import { signOut } from '../core/sessions/sign-out.js';
import { credentialsOf } from '../http/admit.js';
import { hasPermission } from '../core/policy/access.js';
import type { User } from '../core/policy/identity.js';
import { finished, inWords, lifetimesOf, post, signInWith, type Dialect } from './shared.js';

/** The same on every node and in every release, since clients may store it. */
const idOf = (kind: string, name: string) =>
  createHash('sha256').update(`${kind} ${name}`).digest('hex').slice(0, 32);

/** With the version and variant of a random UUID, which is what clients' checks expect. */
const asUuid = (hex: string) => hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12})$/, '$1-$2-4$3-8$4-$5');

function shown({ id, username, email, phone, roles }: User, adminRoles: string[]) {
  const [role = null] = roles;
  const isAdmin = adminRoles.some((each) => roles.includes(each));
  return {
    user_id: id,
    name: username,
    email,
    phone,
    role,
    role_id: role && asUuid(idOf('role', role)),
    isAdmin,
  };
}

function permsOf({ config, roles }: Core, user: User) {
  const catalogue = config.permissions ? Object.entries(config.permissions) : [...roles.permissions];
  return catalogue.map(([name, { description = name }]) => ({
    id: idOf('permission', name),
    name,
    description,
    enabled: hasPermission(user, name),
  }));
}

export function posDialect(config: Config, settings: DialectConfig<'pos'>): Dialect {
  const name = 'pos';
  const { path, adminRoles } = settings;
  const lifetimes = lifetimesOf(config, settings, {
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
      async ({ core, visit, body }) => {
        const offer = {
          method: 'pin',
          kinds: ['username'],
          identifier: body.name,
          secret: body.pin,
        } as const;
        const { user, grant } = finished(await signInWith(visit, offer, policy));
        visit.replaceCookies(grant);
        return { message: 'Login successful', user: shown(user, adminRoles), perms: permsOf(core, user) };
      },
    ),
    post(`${path}/refresh`, z.unknown(), async ({ core, visit }) => {
      const { grant } = await refresh(core, visit.inbound.cookies.refresh, visit.client, 'cookie');
      if (grant) visit.setCookies(grant);
      // Any other cookie session has been promised that script never sees its tokens.
      const accessToken = grant?.record.policy.entrance === name ? grant.access.value : undefined;
      return { message: 'Access token refreshed successfully', accessToken };
    }),
    post(`${path}/logout`, z.unknown(), async ({ core, visit }) => {
      await signOut(core, credentialsOf(visit.inbound), { client: visit.client });
      visit.clearCookies();
      return { message: 'Logout successful' };
    }),
  ];
  const cookieNames = { access: 'accessToken', refresh: 'refreshToken' };
  return { name, endpoints, cookieNames, envelope: (refusal) => ({ message: inWords(refusal) }) };
}
