// A form that arrives twice, at one node or at two, runs once. The second request gets the outcome of the first.
import { setTimeout as sleep } from 'node:timers/promises';
import { MINUTE, SECOND } from '../../base/clock.js';
import type { Services } from '../../core/services.js';
import {
  createRecordSealer,
  deleteFormRecord,
  findFormRecord,
  FORM_RECORD_LIFETIME,
  insertFormRecord,
  overwriteSubmissions,
  updateFormRecord,
} from './form-records.js';
import { isSessionOwner } from './record-quotas.js';

type Dependencies = Pick<Services, 'clock' | 'database'>;

/** Long enough for a second click. An outcome may hold cookies or a new secret, so it is not repeated for longer. */
const OUTCOME_LIFETIME = 2 * MINUTE;
const RUNNING = 'running';
const OUTDATED = 'outdated';

const WAIT_TIMEOUT_MS = 30 * SECOND;
const FIRST_PAUSE_MS = 25;
const MAX_PAUSE_MS = 500;

export type EarlierSubmission =
  { status: 'finished'; owner: string; outcome: unknown } | { status: 'running' | 'outdated' };

interface Finished {
  outcome: unknown;
  expiresAt: number;
}

/** Only the browser that sent the form can compute its id. */
const recordKey = (id: string) => ({ kind: 'submission', secret: id }) as const;

/** Returns true to the one request that is to run the form, which must then call `finishSubmission`. */
export function claimSubmission(services: Dependencies, id: string, owner: string): Promise<boolean> {
  const now = services.clock.now();
  return services.database.write(async (tx) => {
    const earlier = await findFormRecord(tx, recordKey(id));
    if (earlier && earlier.expiresAt > now) return false;
    if (earlier) await deleteFormRecord(tx, recordKey(id));
    // This form may undo what the session's earlier forms did, so their outcomes must not be reported again.
    if (isSessionOwner(owner)) await overwriteSubmissions(tx, owner, OUTDATED, RUNNING);
    const expiresAt = now + FORM_RECORD_LIFETIME;
    return insertFormRecord(tx, { ...recordKey(id), owner, value: RUNNING, expiresAt });
  });
}

export async function finishSubmission(services: Dependencies, id: string, outcome: unknown): Promise<void> {
  const finished: Finished = { outcome, expiresAt: services.clock.now() + OUTCOME_LIFETIME };
  const sealed = await createRecordSealer(recordKey(id)).seal(finished);
  await services.database.write((tx) => updateFormRecord(tx, recordKey(id), sealed));
}

/** Gives up a claim, so that the same form can run after all. */
export async function releaseSubmission(services: Dependencies, id: string): Promise<void> {
  await services.database.write((tx) => deleteFormRecord(tx, recordKey(id)));
}

/** Returns the earlier submission with this id, or undefined. Waits up to `WAIT_TIMEOUT_MS` if it is still running. */
export async function awaitSubmission(
  services: Dependencies,
  id: string,
): Promise<EarlierSubmission | undefined> {
  for (let waited = 0, pause = FIRST_PAUSE_MS; waited < WAIT_TIMEOUT_MS; waited += pause) {
    const record = await services.database.read((db) => findFormRecord(db, recordKey(id)));
    if (!record || record.expiresAt <= services.clock.now()) return undefined;
    if (record.value !== RUNNING) {
      const finished = (await createRecordSealer(recordKey(id)).open(record.value)) as Finished | undefined;
      if (!finished || finished.expiresAt <= services.clock.now()) return { status: 'outdated' };
      return { status: 'finished', owner: record.owner, outcome: finished.outcome };
    }
    pause = Math.min(2 * pause, MAX_PAUSE_MS);
    await sleep(pause);
  }
  return { status: 'running' };
}
