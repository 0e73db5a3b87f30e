import type { AuditType, Party } from './event.js';

type Named = Omit<Party, 'tenant'> | null;

interface Facts {
  type: string;
  actor: Named;
  target: Named;
  tenant: string | null;
  details: Record<string, unknown>;
  count?: number;
}

interface Words {
  /** The target, or else the actor. */
  user: string;
  /** ` by NAME`, unless that is `user` or nobody. */
  by: string;
  /** ` for NAME`, unless that is nobody. */
  concerning: string;
  tenant: string;
  /** One of the details, after `before`, if the event has it. */
  detail: (name: string, before: string) => string;
}

const SENTENCES: Record<AuditType, (words: Words) => string> = {
  login_success: ({ user }) => `${user} signed in`,
  login_failed: ({ concerning }) => `Sign-in failed${concerning}`,
  logout: ({ user }) => `${user} signed out`,
  token_theft: ({ user }) => `A replaced token of ${user} was used again, so its session was ended`,
  sessions_revoked: ({ user, by }) => `Sessions of ${user} were ended${by}`,
  user_created: ({ user, by }) => `${user} was created${by}`,
  user_updated: ({ user, by }) => `${user} was changed${by}`,
  user_disabled: ({ user, by }) => `${user} was disabled${by}`,
  user_enabled: ({ user, by }) => `${user} was enabled${by}`,
  user_deleted: ({ user, by }) => `${user} was deleted${by}`,
  users_imported: ({ by, detail }) => `Users were imported${by}${detail('users', ': ')}`,
  users_exported: ({ by }) => `Users were exported${by}`,
  password_changed: ({ user, by }) => `The password of ${user} was changed${by}`,
  password_reset: ({ user, by }) => `The password of ${user} was reset${by}`,
  password_reset_requested: ({ concerning }) => `A password reset was requested${concerning}`,
  device_verified: ({ user }) => `${user} verified a new device`,
  second_factor_added: ({ user, by }) => `A second factor was added for ${user}${by}`,
  second_factor_removed: ({ user, by }) => `A second factor of ${user} was removed${by}`,
  second_factor_proven: ({ user }) => `${user} proved a second factor`,
  second_factors_reset: ({ user, by }) => `The second factors of ${user} were reset${by}`,
  api_key_created: ({ user, by }) => `An API key was created for ${user}${by}`,
  api_key_revoked: ({ user, by }) => `An API key of ${user} was revoked${by}`,
  tenant_created: ({ tenant, by }) => `Tenant ${tenant} was created${by}`,
  tenant_updated: ({ tenant, by }) => `Tenant ${tenant} was changed${by}`,
  tenant_deleted: ({ tenant, by }) => `Tenant ${tenant} was deleted${by}`,
  ui_action: ({ by, detail }) =>
    `UI action${by}${detail('action', ': ')}${detail('label', ' ')}${detail('path', ' at ')}`,
  audit_exported: ({ by }) => `The audit log was exported${by}`,
  backup_created: () => 'A backup was made',
};

/** Without line breaks, control characters, and the marks that would make text read backwards. */
export const oneLine = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]+/gu, ' ').trim();

/** One line of English. A type that only a newer Gatehouse knows stands for itself. */
export function describeEvent({ type, actor, target, tenant, details, count = 1 }: Facts): string {
  const detail = (name: string, before: string) => {
    const value = details[name];
    return typeof value === 'number' || (typeof value === 'string' && value) ? `${before}${value}` : '';
  };
  const sentence = (SENTENCES as Partial<Record<string, (words: Words) => string>>)[type]?.({
    user: nameOf(target ?? actor),
    by: actor && actor.id !== target?.id ? ` by ${nameOf(actor)}` : '',
    concerning: target ? ` for ${nameOf(target)}` : '',
    tenant: tenant ?? '',
    detail,
  });
  const reason = detail('reason', ': ').replaceAll('_', ' ');
  const flood = details.flood ? ` (${count} more in a flood)` : '';
  return oneLine(`${sentence ?? type}${reason}${flood}`);
}

export function nameOf(user: Named): string {
  return user ? (user.name ?? user.username ?? user.email ?? `User ${user.number}`) : 'Someone';
}
