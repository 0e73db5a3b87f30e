import { chunks } from '../../base/chunks.js';
import { isGatewayError } from '../../base/errors.js';
import { SetupError } from '../../base/setup-error.js';
import type { Services } from '../../core/services.js';
import { ensureTenants } from '../../core/users/ensure-tenants.js';
import { toSecrets } from '../../core/users/user-input.js';
import { findUsersSharingNames, insertAllAccounts, reserveNumbers } from './bulk-table.js';
import { checkRow, NO_NUMBER, type CheckedRow } from './check-row.js';
import { findClashes } from './clashes.js';
import type { SourceRow } from './user-files/source-row.js';

type Dependencies = Pick<Services, 'config' | 'roles' | 'clock' | 'database' | 'events' | 'hasher'>;

export type Progress = (stage: 'Checking' | 'Hashing' | 'Storing', done: number, total: number) => void;

/** What is wrong, by place in the file. */
type Problems = Map<string, string[]>;

/** As many as the hasher lets wait at any cost. */
const HASHED_AT_ONCE = 4;

/** Adds all of the users, or none and names every bad row. It is for the command line alone. */
export async function importUsers(
  services: Dependencies,
  source: SourceRow[],
  { dryRun = false, onProgress }: { dryRun?: boolean; onProgress: Progress },
): Promise<void> {
  const problems: Problems = new Map();
  const users = await checkRows(services, source, problems, onProgress);
  const refuseBadRows = async () => {
    for (const [place, message] of await findClashes(services.database, users)) {
      problems.set(place, [...(problems.get(place) ?? []), message]);
    }
    if (problems.size > 0) throw report(source, problems);
  };
  await refuseBadRows();
  if (dryRun || users.length === 0) return;

  await hashSecrets(services, users, onProgress);
  try {
    await store(services, users, onProgress);
  } catch (error) {
    // The gateway may have given a name away since it was checked.
    if (!isGatewayError(error)) await refuseBadRows();
    throw error;
  }
}

async function checkRows(
  services: Dependencies,
  source: SourceRow[],
  problems: Problems,
  onProgress: Progress,
) {
  const users: CheckedRow[] = [];
  for (const [index, { place, fields, problem }] of source.entries()) {
    try {
      if (problem) problems.set(place, [problem]);
      else users.push(await checkRow(services, place, fields));
    } catch (error) {
      if (!isGatewayError(error) || !error.errors) throw error;
      problems.set(
        place,
        error.errors.map(({ field, message }) => `${field}: ${message}`),
      );
    }
    onProgress('Checking', index + 1, source.length);
  }
  return users;
}

function report(source: SourceRow[], problems: Problems): SetupError {
  const lines = source.flatMap(({ place }) => problems.get(place)?.map((each) => `${place}: ${each}`) ?? []);
  const verdict = `Nothing was imported: ${problems.size} of ${source.length} rows must be mended.`;
  return new SetupError([...lines, verdict].join('\n'));
}

async function hashSecrets(services: Dependencies, users: CheckedRow[], onProgress: Progress): Promise<void> {
  const waiting = users.filter(({ plain }) => plain);
  let done = 0;
  const hash = async ({ row, plain = {} }: CheckedRow) => {
    const { passwordHash = row.password_hash, pinHash = row.pin_hash } = await toSecrets(services, plain);
    Object.assign(row, { password_hash: passwordHash, pin_hash: pinHash });
    onProgress('Hashing', ++done, waiting.length);
  };
  for (const some of chunks(waiting, HASHED_AT_ONCE)) await Promise.all(some.map(hash));
}

async function store(services: Dependencies, users: CheckedRow[], onProgress: Progress) {
  const { database, events } = services;
  const rows = users.map(({ row }) => row);
  const unnumbered = rows.filter(({ number }) => number === NO_NUMBER);
  const highest = rows.reduce((most, { number }) => Math.max(most, number), 0);
  // A transaction of its own, so that users can be added while the long one runs.
  const first = await database.write((tx) => reserveNumbers(tx, unnumbered.length, highest));
  unnumbered.forEach((row, index) => (row.number = first + index));

  await insertAllAccounts(database, rows, {
    onProgress: (done) => onProgress('Storing', done, rows.length),
    async alongside(tx) {
      // No unique index covers a name that is taken under another kind of identifier.
      const sharing = await findUsersSharingNames(tx);
      if (rows.some(({ id }) => sharing.has(id))) throw new SetupError('A name was taken during the import.');
      await ensureTenants(
        services,
        tx,
        rows.map(({ tenant }) => tenant),
        {},
      );
      await events.emit(tx, { type: 'users_imported', details: { users: rows.length } });
    },
  });
}
