import { z } from 'zod';
import { line } from '../../core/users/fields.js';
import { DAY, SECOND, toIsoDate } from '../../base/clock.js';
import { invalidField, Refusal } from '../../base/errors.js';
import { parseDuration } from '../../config/duration.js';
import { apiKeysOf, insertApiKey, removeApiKeys, type ApiKey } from './table.js';
import { hasPermission } from '../../core/policy/access.js';
import { doneBy, sessionOf, type Caller } from '../../core/policy/principal.js';
import type { Core } from '../../core/services.js';
import { requireRecentSignIn } from '../../core/policy/recent-sign-in.js';
import { writeAs } from '../../core/policy/write-as.js';

const MOST_KEYS = 100;
const LONGEST_LIFE = 3650 * DAY;

export const newApiKeyInput = z.strictObject({
  name: line(100).min(1),
  expiresIn: z
    .union([z.string().max(40), z.number()])
    .nullish()
    .describe('A duration such as 30d, or a number of seconds'),
  permissions: z
    .array(line(128).min(1))
    .max(500)
    .nullish()
    .describe('Left out, the key has whatever its owner has'),
});

export type ApiKeyView = ReturnType<typeof toView>;

function toView({ id, name, permissions, createdAt, expiresAt, lastUsedAt }: ApiKey) {
  const date = (time: number | null) => (time === null ? null : toIsoDate(time));
  return {
    id,
    name,
    permissions,
    createdAt: toIsoDate(createdAt),
    expiresAt: date(expiresAt),
    lastUsedAt: date(lastUsedAt),
  };
}

export async function listApiKeys(core: Core, caller: Caller): Promise<ApiKeyView[]> {
  const { userId } = sessionOf(caller);
  return (await core.database.read((db) => apiKeysOf(db, userId))).map(toView);
}

/** The only time that the key itself is given. */
export async function createApiKey(
  core: Core,
  requester: Caller,
  input: z.output<typeof newApiKeyInput>,
): Promise<ApiKeyView & { key: string }> {
  const permissions = input.permissions ? [...new Set(input.permissions)] : null;
  const createdAt = core.clock.now();
  const expiresAt =
    input.expiresIn === undefined || input.expiresIn === null ? null : createdAt + lifeOf(input.expiresIn);
  return writeAs(core, requester, async (tx, caller) => {
    const { user } = caller;
    for (const permission of permissions ?? []) {
      if (!core.roles.permissions.has(permission))
        throw invalidField('permissions', `There is no permission named ${permission}.`);
      if (!hasPermission(user, permission))
        throw new Refusal('FORBIDDEN', { message: `You do not have the permission ${permission}.` });
    }
    await requireRecentSignIn(core, tx, caller);
    if ((await apiKeysOf(tx, user.id)).length >= MOST_KEYS) {
      throw new Refusal('CONFLICT', { message: `You have ${MOST_KEYS} API keys. Revoke one first.` });
    }
    const { key, stored } = await insertApiKey(tx, {
      userId: user.id,
      name: input.name,
      permissions,
      createdAt,
      expiresAt,
    });
    const details = { id: stored.id, name: stored.name, permissions };
    await core.audit.record(tx, { type: 'api_key_created', ...doneBy(caller), target: user, details });
    return { ...toView(stored), key };
  });
}

export async function revokeApiKey(core: Core, caller: Caller, id: string): Promise<void> {
  const { user } = caller;
  await writeAs(core, caller, async (tx) => {
    await requireRecentSignIn(core, tx, caller);
    const key = (await apiKeysOf(tx, user.id)).find((each) => each.id === id);
    if (!key) throw new Refusal('NOT_FOUND', { message: 'You have no such API key.' });
    await removeApiKeys(tx, user.id, id);
    await core.audit.record(tx, {
      type: 'api_key_revoked',
      ...doneBy(caller),
      target: user,
      details: { id, name: key.name },
    });
  });
  await core.sessions.announce([id]);
}

function lifeOf(expiresIn: string | number): number {
  let life = NaN;
  try {
    life = typeof expiresIn === 'number' ? Math.round(expiresIn * SECOND) : parseDuration(expiresIn);
  } catch {
    // Refused below, in words that suit a field.
  }
  if (life >= SECOND && life <= LONGEST_LIFE) return life;
  throw invalidField('expiresIn', 'Must be a duration from 1s to 3650d, such as 30d.');
}
