// What one request leaves for the page that it redirects to. It is in the database, so any node can show that page.
import { randomBytes } from 'node:crypto';
import { MINUTE } from '../../base/clock.js';
import {
  countFormRecords,
  deleteFormRecord,
  findFormRecord,
  insertFormRecord,
  sealerOf,
  updateFormRecord,
} from './form-records.js';
import type { Core } from '../../core/services.js';

/** As long as the longest step of a sign-in. */
export const FORM_RECORD_LIFETIME = 15 * MINUTE;
/** The owner of whatever visitors who are signed out have sent. */
export const ANONYMOUS = '';

const MAX_ANONYMOUS_RECORDS = 5000;
const MAX_RECORDS_PER_SESSION = 500;

const keyOf = (handle: string) => ({ kind: 'page', secret: handle }) as const;

/** Ask before storing anything that a visitor can cause without passing a throttle. */
export async function hasRoomForRecords(core: Core, owner: string): Promise<boolean> {
  const held = await core.database.read((db) => countFormRecords(db, owner, core.clock.now()));
  return held < (owner === ANONYMOUS ? MAX_ANONYMOUS_RECORDS : MAX_RECORDS_PER_SESSION);
}

/** Gives the handle by which it is found again. */
export async function savePageState(core: Core, owner: string, state: unknown): Promise<string> {
  const handle = randomBytes(16).toString('base64url');
  const value = await sealerOf(keyOf(handle)).seal(state);
  const expiresAt = core.clock.now() + FORM_RECORD_LIFETIME;
  await core.database.write((tx) => insertFormRecord(tx, { ...keyOf(handle), owner, value, expiresAt }));
  return handle;
}

export async function readPageState(core: Core, handle: string): Promise<unknown> {
  const record = await core.database.read((db) => findFormRecord(db, keyOf(handle)));
  if (!record || record.expiresAt <= core.clock.now()) return undefined;
  return sealerOf(keyOf(handle)).open(record.value);
}

export async function replacePageState(core: Core, handle: string, state: unknown): Promise<void> {
  const value = await sealerOf(keyOf(handle)).seal(state);
  await core.database.write((tx) => updateFormRecord(tx, keyOf(handle), value));
}

/** True for the first caller alone. */
export function deletePageState(core: Core, handle: string): Promise<boolean> {
  return core.database.write((tx) => deleteFormRecord(tx, keyOf(handle)));
}
