import { sql } from 'kysely';
import { PASSWORD, startGateway } from '../support/gateway.ts';
import { connectDatabase } from '../support/internals.ts';
import { describeDatabases } from '../support/postgres.ts';
import { tempDir, waitFor } from '../support/programs.ts';

const times = (count, work) => Promise.all(Array.from({ length: count }, (_, index) => work(index)));
const counter = (db, name) =>
  db.selectFrom('counters').selectAll().where('name', '=', name).executeTakeFirst();
const addCounter = (tx, name, value = 0) => tx.insertInto('counters').values({ name, value }).execute();

describeDatabases('the database', (database) => {
  let settings, nodes;
  beforeAll(async () => {
    settings = { dataDir: tempDir(), ...(await database()) };
    nodes = await times(3, () => connectDatabase(settings));
  });

  test('is migrated once by nodes that start together', async () => {
    const { rows } = await nodes[0].read((db) =>
      sql`select version from schema_versions order by 1`.execute(db),
    );
    expect(rows.length).toBeGreaterThan(2);
    expect(rows).toEqual(rows.map((_, index) => ({ version: index + 1 })));
  });

  test('gives large integers, counts and sums back as numbers', async () => {
    await nodes[0].write((tx) => addCounter(tx, 'large', Number.MAX_SAFE_INTEGER));
    const query = sql`select max(value) as max, count(*) as count, sum(value) as sum from counters where name = 'large'`;
    const { rows } = await nodes[1].read((db) => query.execute(db));
    expect(rows).toEqual([{ max: Number.MAX_SAFE_INTEGER, count: 1, sum: Number.MAX_SAFE_INTEGER }]);
  });

  test('rejects a NUL and a boolean as parameters', async () => {
    await expect(nodes[0].read((db) => counter(db, 'a\0b'))).rejects.toMatchObject({ code: 'INVALID_INPUT' });
    await expect(nodes[0].read((db) => counter(db, true))).rejects.toThrow('type boolean');
  });

  test('rolls back a write that throws', async () => {
    const write = nodes[0].write(async (tx) => {
      await addCounter(tx, 'undone');
      await addCounter(tx, 'undone');
    });
    await expect(write).rejects.toMatchObject({ message: expect.stringMatching(/unique/i) });
    expect(await nodes[0].read((db) => counter(db, 'undone'))).toBeUndefined();
  });

  test('lets the event loop run while a commit waits for the disk', async () => {
    const order = [];
    await nodes[0].write(async (tx) => {
      await addCounter(tx, 'durable');
      // This runs once no promise is left to settle, which after a synchronous commit is too late.
      process.nextTick(() => order.push('other work'));
    });
    expect([...order, 'committed']).toEqual(['other work', 'committed']);
  });

  test('reports a commit that fails, and takes the next write', async () => {
    const [node] = nodes;
    const write = node.write(async (tx) => {
      await sql`create table parents (id integer primary key)`.execute(tx);
      await sql`create table orphans (id integer references parents deferrable initially deferred)`.execute(
        tx,
      );
      await sql`insert into orphans values (1)`.execute(tx);
      await addCounter(tx, 'after a failed commit', 1);
    });
    await expect(write).rejects.toMatchObject({ message: expect.stringMatching(/foreign key/i) });
    await node.write((tx) => addCounter(tx, 'after a failed commit', 2));
    expect(await node.read((db) => counter(db, 'after a failed commit'))).toMatchObject({ value: 2 });
  });

  test('finishes a write that is under way before it closes', async () => {
    const node = await connectDatabase(settings);
    let closing;
    await node.write(async (tx) => {
      closing = node.close();
      for (let count = 0; count < 200; count++) await addCounter(tx, `closing ${count}`);
    });
    await closing;
    expect(await nodes[0].read((db) => counter(db, 'closing 199'))).toBeDefined();
  });

  test('answers a read during a long write, with what was committed before it', async () => {
    const [node] = nodes;
    await node.write((tx) => addCounter(tx, 'slowly', 1));
    let commit, written;
    await new Promise((changed) => {
      written = node.write(async (tx) => {
        await tx.updateTable('counters').set({ value: 2 }).where('name', '=', 'slowly').execute();
        await new Promise((resolve) => changed((commit = resolve)));
      });
    });
    expect((await node.read((db) => counter(db, 'slowly'))).value).toBe(1);
    commit();
    await written;
    expect((await node.read((db) => counter(db, 'slowly'))).value).toBe(2);
  });

  test('loses no read-modify-write', async () => {
    await nodes[0].write((tx) => addCounter(tx, 'raced'));
    await times(30, (index) =>
      nodes[index % 3].write(async (tx) => {
        const { value } = await counter(tx, 'raced');
        await tx
          .updateTable('counters')
          .set({ value: value + 1 })
          .where('name', '=', 'raced')
          .execute();
      }),
    );
    expect(await nodes[0].read((db) => counter(db, 'raced'))).toMatchObject({ value: 30 });
  });

  test('lets only one of many concurrent writes pass a check before an insert', async () => {
    const won = await times(15, (index) =>
      nodes[index % 3].write(async (tx) => {
        const seats = await tx.selectFrom('counters').selectAll().where('name', 'like', 'seat%').execute();
        if (seats.length === 0) await addCounter(tx, `seat ${index}`);
        return seats.length === 0;
      }),
    );
    expect(won.filter(Boolean)).toHaveLength(1);
  });

  test('serves 50 user creations at once, and then sign-ins at once', async () => {
    const gateway = await startGateway(await database());
    const root = await gateway.signIn();
    const replies = await times(50, (index) =>
      root.post('/auth/admin/users', {
        username: `crowd-${index}`,
        ...(index < 12 && { password: PASSWORD }),
      }),
    );
    expect(replies.map(({ status }) => status)).toEqual(Array(50).fill(201));
    expect(new Set(replies.map(({ body }) => body.user.number)).size).toBe(50);
    await times(12, (index) => gateway.signIn({ username: `crowd-${index % 4}` }));
  });
});

describeDatabases('a slow read', (database, kind) => {
  // SQLite cannot stop a statement that is running.
  if (kind === 'SQLite') return;

  const countSleeping = async (node) => {
    const query = sql`select 1 from pg_stat_activity where wait_event = 'PgSleep' and datname = current_database()`;
    return (await node.read((db) => query.execute(db))).rows.length;
  };

  test('is cancelled on the server when its client leaves, and another goes on', async () => {
    const node = await connectDatabase({ dataDir: tempDir(), ...(await database()) });
    const clients = [new AbortController(), new AbortController()];
    const outcomes = clients.map(({ signal }) =>
      node.read((db) => sql`select pg_sleep(60)`.execute(db), { slow: true, signal }).catch((error) => error),
    );
    await waitFor(async () => (await countSleeping(node)) === 2, 'both queries to run');

    for (const [index, client] of clients.entries()) {
      client.abort(new Error('The client has left'));
      expect((await outcomes[index]).message).toBe('The client has left');
      expect(await countSleeping(node)).toBe(1 - index);
    }
  });

  test('is cancelled again if the first cancellation has no effect', async () => {
    const node = await connectDatabase({ dataDir: tempDir(), ...(await database()) });
    const client = new AbortController();
    // A cancellation is lost in the same way when it arrives before the query has begun.
    const query = sql`do $$ begin perform pg_sleep(60); exception when query_canceled then perform pg_sleep(5); end $$`;
    const outcome = node
      .read((db) => query.execute(db), { slow: true, signal: client.signal })
      .catch((error) => error);
    await waitFor(async () => (await countSleeping(node)) === 1, 'the query to run');

    client.abort(new Error('The client has left'));
    expect((await outcome).message).toBe('The client has left');
  });
});
