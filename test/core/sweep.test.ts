import { sql } from 'kysely';
import { openNodes, sweep } from '../support/internals.ts';
import { DAY, SECRET, testClock } from '../support/gateway.ts';
import { describeDatabases } from '../support/postgres.ts';

/** For each table, a row as SQL, from its number `n` and its time `t`. */
const ROWS = {
  revoked_sessions: `(id, expires_at) select 'id' || n, t`,
  spent_challenges: `(id, expires_at) select 'id' || n, t`,
  mailed_codes: `(user_id, purpose, binding, code_hash, challenge_hash, context, tries, expires_at)
    select 'root', 'reset', 'b' || n, '', 'h' || n, '{}', 0, t`,
  known_places: `(user_id, kind, value, last_used_at) select 'root', 'address', 'v' || n, t`,
  audit_events: `(at, type, count, search, details) select t, 'logout', 1, '', '{}'`,
};
const TABLES = Object.keys(ROWS);

describeDatabases('the periodic clean-up', (database) => {
  /** Each table gets `expired` rows, and one that is still needed. */
  async function seeded(expired) {
    const clock = testClock();
    const [services] = await openNodes(1, { secret: SECRET, ...(await database()) }, clock);
    const run = (text) => services.database.write((tx) => sql.raw(text).execute(tx), { long: true });
    for (const [table, row] of Object.entries(ROWS)) {
      await run(`
        with recursive numbers (n) as (select 0 union all select n + 1 from numbers where n < ${expired[table] ?? 3})
        insert into ${table} ${row}
        from (select n, case when n = 0 then ${clock.now() + DAY} else 1 end as t from numbers) as seed`);
    }
    const count = async (table) => (await run(`select count(*) as n from ${table}`)).rows[0].n;
    return { services, run, count };
  }

  test('removes a backlog from every table, at most 500 keys in a transaction', async () => {
    const backlog = { revoked_sessions: 10_700, spent_challenges: 700, mailed_codes: 700, audit_events: 700 };
    const { services, count } = await seeded(backlog);
    const write = services.database.write;
    const deleted = [];
    services.database.write = async (...args) => {
      const result = await write(...args);
      deleted.push(Number(result?.numAffectedRows ?? 0));
      return result;
    };
    await sweep(services);

    expect(Math.max(...deleted)).toBe(500);
    for (const table of TABLES) expect([table, await count(table)]).toEqual([table, 1]);
  });

  test('logs a job that fails, and runs all the others', async () => {
    const { services, run, count } = await seeded({});
    await run('alter table revoked_sessions rename to moved_away');
    const warnings = [];
    await sweep({ ...services, log: { ...services.log, warn: (fields) => warnings.push(fields) } });

    expect(warnings).toEqual([{ job: 'ended sessions', cause: expect.stringContaining('revoked_sessions') }]);
    for (const table of TABLES.slice(1)) expect([table, await count(table)]).toEqual([table, 1]);
  });
});
