// What one request leaves for the page that it redirects to. It is in the database, so any node can show that page.
import { randomBytes } from 'node:crypto';
import { MINUTE } from '../../base/clock.js';
import {
  deleteFormRecord,
  findFormRecord,
  insertFormRecord,
  sealerOf,
  updateFormRecord,
} from './form-records.js';
import type { Services } from '../../core/services.js';

/** As long as the longest step of a sign-in. */
export const FORM_RECORD_LIFETIME = 15 * MINUTE;

const keyOf = (handle: string) => ({ kind: 'page', secret: handle }) as const;

/** Gives the handle by which it is found again. */
export async function savePageState(services: Services, owner: string, state: unknown): Promise<string> {
  const handle = randomBytes(16).toString('base64url');
  const value = await sealerOf(keyOf(handle)).seal(state);
  const expiresAt = services.clock.now() + FORM_RECORD_LIFETIME;
  await services.database.write((tx) => insertFormRecord(tx, { ...keyOf(handle), owner, value, expiresAt }));
  return handle;
}

export async function readPageState(services: Services, handle: string): Promise<unknown> {
  const record = await services.database.read((db) => findFormRecord(db, keyOf(handle)));
  if (!record || record.expiresAt <= services.clock.now()) return undefined;
  return sealerOf(keyOf(handle)).open(record.value);
}

export async function replacePageState(services: Services, handle: string, state: unknown): Promise<void> {
  const value = await sealerOf(keyOf(handle)).seal(state);
  await services.database.write((tx) => updateFormRecord(tx, keyOf(handle), value));
}

/** True for the first caller alone. */
export function deletePageState(services: Services, handle: string): Promise<boolean> {
  return services.database.write((tx) => deleteFormRecord(tx, keyOf(handle)));
}
