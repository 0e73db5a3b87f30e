// Users, roles and tokens as the console dialect shows them.
import { MINUTE, toIsoDate } from '../base/clock.js';
import { roleProfile, type RoleProfile } from '../core/policy/access-catalogue.js';
import type { User } from '../core/policy/identity.js';
import type { Services } from '../core/services.js';
import type { TokenSet } from '../core/sessions/sessions.js';
import { accessLifetime } from '../core/sessions/tokens.js';
import { primaryIdentifier, ROOT_ID } from '../core/users/account.js';
import { getTokenVersion } from '../core/users/find-users.js';
import { nationalDigits } from '../core/users/identifiers.js';
import type { DialectConfig } from './settings.js';

export const ROOT_ADMIN = 'env-admin';

export const successReply = (data: object) => ({ success: true, data });

/** Cuts an ISO 8601 time to whole seconds, with no time zone. */
export const toZonelessTime = (iso: string): string => iso.slice(0, 19);
export const toUtcTime = (time: number): string => `${toZonelessTime(toIsoDate(time))}+00:00`;

export const toAdminId = ({ id, number }: Pick<User, 'id' | 'number'>) =>
  id === ROOT_ID ? ROOT_ADMIN : number;
export const accountSource = ({ id }: Pick<User, 'id'>) => (id === ROOT_ID ? 'environment' : 'database');

/** Converts a numeric string to a number, because a CSV import stores every id as text. */
const asNumber = (id: unknown) =>
  typeof id === 'string' && /^\d{1,15}$/.test(id) ? Number(id) : (id ?? null);

export async function accessProfile(
  services: Services,
  { rootEmail, customerRole }: DialectConfig<'console'>,
  user: User,
) {
  const role = roleProfile(services, user.roles[0] ?? '');
  const name = user.name ?? primaryIdentifier(user);
  const admin = {
    id: toAdminId(user),
    name,
    email: user.id === ROOT_ID ? rootEmail : user.email,
    role: role.name,
    role_label: role.label,
    role_description: role.description ?? '',
    surface: role.surface ?? '',
    home_route: role.homeRoute ?? '/',
    permissions: user.permissions,
    modules: role.modules,
    scope_type: user.scope?.type ?? 'global',
    scope_id: asNumber(user.scope?.id),
    scope_label: user.scope?.label ?? null,
    business_id: asNumber(user.attributes.business_id),
    branch_id: asNumber(user.attributes.branch_id),
    token_version: await getTokenVersion(services, user),
    source: accountSource(user),
  };
  if (role.name !== customerRole) return admin;
  return {
    ...admin,
    id: String(user.number),
    phone: user.phone && (await nationalDigits(user.phone, services.config.signIn.phoneRegion)),
    email: user.attributes.email ?? user.email,
    scope_type: 'self',
    scope_id: user.number,
    scope_label: name,
    source: 'customer',
  };
}

export function toTokenFields({ access, refresh, record }: TokenSet, refreshToken = refresh?.value) {
  return {
    token: access.value,
    access_token: access.value,
    refresh_token: refreshToken,
    token_type: 'Bearer',
    expires_at: toUtcTime(access.expiresAt),
    access_expires_at: toUtcTime(access.expiresAt),
    refresh_expires_at: toUtcTime(record.expiresAt),
    idle_timeout_minutes: Math.ceil(record.policy.idleTimeout / MINUTE),
    access_ttl_minutes: Math.ceil(accessLifetime(record.policy) / MINUTE),
  };
}

export function toCatalogueRole(role: RoleProfile) {
  return {
    key: role.name,
    label: role.label,
    description: role.description ?? '',
    surface: role.surface ?? '',
    console_access: role.consoleAccess,
    default_scope_type: role.defaultScope ?? 'global',
    home_route: role.homeRoute ?? '/',
    modules: role.modules,
    permissions: role.permissions,
  };
}
