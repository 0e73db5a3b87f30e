// Many accounts at once, for import and export.
import { sql } from 'kysely';
import { chunks } from '../../base/chunks.js';
import type { Database } from '../../storage/sql/database.js';
import type { Db, UserRow } from '../../storage/sql/tables.js';
import { ROOT_ID, type Account } from '../../core/users/account.js';
import { toAccount } from '../../core/users/account-table.js';

/** Each unique column, with the field that it holds. */
export const UNIQUE_COLUMNS = [
  ['id', 'id'],
  ['number', 'number'],
  ['username_key', 'username'],
  ['email', 'email'],
  ['phone', 'phone'],
] as const;

type UniqueColumn = (typeof UNIQUE_COLUMNS)[number][0];

const ROWS_PER_QUERY = 500;
const LONG = { long: true };

/** Those of the values that some user has. */
export async function findTaken(database: Database, column: UniqueColumn, values: (string | number)[]) {
  const taken: (string | number | null)[] = [];
  for (const some of chunks(values, ROWS_PER_QUERY)) {
    const query = (db: Db) => db.selectFrom('users').select(column).where(column, 'in', some).execute();
    taken.push(...(await database.read(query, LONG)).map((row) => row[column]));
  }
  return taken;
}

/** The ids of users whose username is another user's e-mail address or phone number, and of those others. */
export async function findUsersSharingNames(db: Db): Promise<Set<string>> {
  const ids = new Set<string>();
  for (const column of ['other.email', 'other.phone'] as const) {
    const pairs = await db
      .selectFrom('users')
      .innerJoin('users as other', column, 'users.username_key')
      .whereRef('other.id', '!=', 'users.id')
      .select(['users.id as one', 'other.id as other'])
      .execute();
    for (const { one, other } of pairs) ids.add(one).add(other);
  }
  return ids;
}

/** Sets `count` numbers aside, above `floor` and above all that were ever given out. Gives the first. */
export async function reserveNumbers(tx: Db, count: number, floor: number): Promise<number> {
  const counter = tx.selectFrom('counters').select('value').where('name', '=', 'user_number');
  const last = Math.max(floor, (await counter.executeTakeFirstOrThrow()).value);
  await tx
    .updateTable('counters')
    .set({ value: last + count })
    .where('name', '=', 'user_number')
    .execute();
  return last + 1;
}

/** Inserts every row, and runs `alongside`, in one transaction. */
export async function insertAllAccounts(
  database: Database,
  rows: UserRow[],
  { alongside, onProgress }: { alongside: (tx: Db) => Promise<void>; onProgress: (done: number) => void },
): Promise<void> {
  const fill = async (db: Db, table: 'users' | 'arriving') => {
    const tables = db.withTables<{ arriving: UserRow }>();
    let done = 0;
    for (const some of chunks(rows, ROWS_PER_QUERY)) {
      await tables.insertInto(table).values(some).execute();
      onProgress((done += some.length));
    }
  };
  const commit = (insert: (tx: Db) => Promise<unknown>) =>
    database.write((tx) => insert(tx).then(() => alongside(tx)), LONG);
  if (database.kind === 'postgres') return commit((tx) => fill(tx, 'users'));

  // SQLite has one writer, and sign-ins wait for it. So rows gather in memory, and go in with one statement.
  const run = (statement: string) => database.read((db) => sql.raw(statement).execute(db));
  await run('pragma temp_store = memory');
  await run('pragma cache_size = -262144');
  await run('create temp table arriving as select * from users where false');
  try {
    await database.read((db) => fill(db, 'arriving'));
    await commit((tx) => sql`insert into users select * from arriving`.execute(tx));
  } finally {
    await run('drop table arriving');
  }
}

/** Everyone but root, by number. */
export async function* allAccounts(database: Database): AsyncGenerator<Account> {
  for (let after = -1; ;) {
    const page = (db: Db) =>
      db.selectFrom('users').selectAll().where('number', '>', after).orderBy('number').limit(ROWS_PER_QUERY);
    const rows = await database.read((db) => page(db).execute(), LONG);
    const last = rows.at(-1);
    if (!last) return;
    yield* rows.filter(({ id }) => id !== ROOT_ID).map(toAccount);
    after = last.number;
  }
}
