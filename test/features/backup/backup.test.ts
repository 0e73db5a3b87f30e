import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gatehouse, writeConfig } from '../../support/cli.ts';
import { SECRET, startGateway } from '../../support/gateway.ts';
import { connectDatabase } from '../../support/internals.ts';
import { POSTGRES_PASSWORD, POSTGRES_PROGRAMS, startPostgres } from '../../support/postgres.ts';
import { describeWith, findProgram, tempDir } from '../../support/programs.ts';

async function start(settings = {}, options?) {
  const gateway = await startGateway({ secret: SECRET, ...settings }, options);
  const { file } = await writeConfig({ ...gateway.settings, listen: undefined });
  return { ...gateway, run: (args, env?) => gatehouse([...args, '--config', file], { env }) };
}

/** `restore` returns the settings of the database that it has put the file into. */
async function backUpAndRestore(gateway, restore, env?) {
  const ana = await gateway.addUser({ name: 'Ana García' });
  const [root, stolen] = [await gateway.signIn(), await gateway.signIn(ana)];
  const file = join(tempDir(), 'backup');
  let result;
  const addUsers = async () => {
    for (let n = 0; !result; n++) {
      expect((await root.post('/auth/admin/users', { username: `load-${n}` })).status).toBe(201);
    }
  };
  await Promise.all([gateway.run(['backup', file], env).then((done) => (result = done)), addUsers()]);
  expect(result).toMatchObject({ code: 0, stderr: '' });
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(readdirSync(dirname(file))).toEqual(['backup']);
  expect(readFileSync(file, 'latin1')).not.toContain(SECRET);
  expect((await stolen.send('/auth/me')).status).toBe(200);
  expect((await root.send('/auth/admin/audit?type=backup_created')).body.total).toBe(1);

  await (await gateway.signIn(ana)).post('/auth/logout', { everywhere: true });
  await gateway.close();
  // The session store is left as it was, as a Redis would be.
  const restored = await start({ ...gateway.settings, ...(await restore(file)) }, { clock: gateway.clock });
  expect((await stolen.copy(restored.url).send('/auth/me')).status).toBe(401);
  expect((await (await restored.signIn(ana)).send('/')).body.headers['x-user-id']).toBe(ana.id);

  const { number } = await restored.addUser();
  const store = await connectDatabase(restored.settings);
  const { body } = await (await restored.signIn()).send('/auth/admin/audit?type=user_created');
  const users = await store.read((db) => db.selectFrom('users').select('id').execute());
  expect(number).toBeGreaterThan(2);
  expect([users.length - 1, body.total]).toEqual([number, number]);
}

describe('a backup of SQLite', () => {
  test('taken under load restores to a working gateway, and revives no session', async () => {
    const gateway = await start();
    await backUpAndRestore(gateway, (file) => {
      const dataDir = tempDir();
      copyFileSync(file, join(dataDir, 'gatehouse.db'));
      const sessionFiles = readdirSync(gateway.settings.dataDir).filter((name) =>
        name.startsWith('sessions'),
      );
      for (const name of sessionFiles)
        copyFileSync(join(gateway.settings.dataDir, name), join(dataDir, name));
      return { dataDir };
    });
  }, 60_000);

  test('replaces a file only when told to, and never the live one', async () => {
    const { run, settings } = await start();
    const file = join(tempDir(), "it's here.db");
    writeFileSync(file, 'earlier');
    const failures = [
      [[file], 'exists already'],
      [[join(settings.dataDir, 'gatehouse.db'), '--force'], "the gateway's own files"],
      [[dirname(file), '--force'], 'is a folder'],
      [[join(tempDir(), 'missing', 'backup.db')], 'Cannot write'],
    ];
    for (const [args, words] of failures) {
      expect(await run(['backup', ...args])).toMatchObject({
        code: 1,
        stderr: expect.stringContaining(words),
      });
    }
    expect(readFileSync(file, 'utf8')).toBe('earlier');

    const { stdout } = await run(['backup', file, '--force', '--json']);
    expect(JSON.parse(stdout)).toEqual({ file, bytes: statSync(file).size });
    expect(readFileSync(file, 'latin1')).toMatch(/^SQLite format 3/);
  }, 60_000);

  test('is kept, with a warning, if it cannot be recorded in the audit log', async () => {
    const { run, settings } = await start();
    await (await connectDatabase(settings)).write((tx) => tx.schema.dropTable('audit_events').execute());
    const file = join(tempDir(), 'backup.db');
    expect(await run(['backup', file])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('not in the audit log'),
    });
    expect(readFileSync(file, 'latin1')).toMatch(/^SQLite format 3/);
  }, 30_000);

  test('of the wrong folder fails, and leaves nothing', async () => {
    const cwd = tempDir();
    mkdirSync(join(cwd, 'data'));
    expect((await gatehouse(['backup', 'backup.db'], { cwd })).stderr).toContain('There is no database at');
    expect(readdirSync(cwd, { recursive: true })).toEqual(['data']);
  }, 30_000);
});

describeWith([...POSTGRES_PROGRAMS, 'pg_dump', 'psql'], 'a backup of PostgreSQL', () => {
  test('taken under load restores to a working gateway, and revives no session', async () => {
    const server = await startPostgres();
    const gateway = await start({ database: await server.createDatabase() });
    const without = await gateway.run(['backup', 'backup.sql'], { PATH: tempDir() });
    expect(without).toMatchObject({ code: 1, stderr: expect.stringContaining('needs pg_dump') });
    expect(without.stderr).not.toContain(POSTGRES_PASSWORD);

    const restore = async (file) => {
      const database = await server.createDatabase();
      execFileSync(findProgram('psql'), [
        '--single-transaction',
        '-v',
        'ON_ERROR_STOP=1',
        '-f',
        file,
        database,
      ]);
      return { database };
    };
    await backUpAndRestore(gateway, restore, { PATH: dirname(findProgram('pg_dump')) });
  }, 90_000);
});
