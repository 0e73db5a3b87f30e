// Stores the state that a request leaves for the page that it redirects to. The state is in the database,
// so any node can show that page.
import { randomBytes } from 'node:crypto';
import type { Services } from '../../core/services.js';
import {
  createRecordSealer,
  deleteFormRecord,
  findFormRecord,
  FORM_RECORD_LIFETIME,
  insertFormRecord,
  updateFormRecord,
} from './form-records.js';

type Dependencies = Pick<Services, 'clock' | 'database'>;

const recordKey = (handle: string) => ({ kind: 'page', secret: handle }) as const;

/** Returns the handle by which the state is read. */
export async function savePageState(services: Dependencies, owner: string, state: unknown): Promise<string> {
  const handle = randomBytes(16).toString('base64url');
  const value = await createRecordSealer(recordKey(handle)).seal(state);
  const expiresAt = services.clock.now() + FORM_RECORD_LIFETIME;
  await services.database.write((tx) =>
    insertFormRecord(tx, { ...recordKey(handle), owner, value, expiresAt }),
  );
  return handle;
}

export async function readPageState(services: Dependencies, handle: string): Promise<unknown> {
  const record = await services.database.read((db) => findFormRecord(db, recordKey(handle)));
  if (!record || record.expiresAt <= services.clock.now()) return undefined;
  return createRecordSealer(recordKey(handle)).open(record.value);
}

export async function replacePageState(
  services: Dependencies,
  handle: string,
  state: unknown,
): Promise<void> {
  const value = await createRecordSealer(recordKey(handle)).seal(state);
  await services.database.write((tx) => updateFormRecord(tx, recordKey(handle), value));
}

/** Returns true only to the caller that deleted the record. */
export function deletePageState(services: Dependencies, handle: string): Promise<boolean> {
  return services.database.write((tx) => deleteFormRecord(tx, recordKey(handle)));
}
