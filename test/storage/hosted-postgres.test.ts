import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { sql } from 'kysely';
import { makeCertificate, makeSignedCertificate } from '../support/certificates.ts';
import { gatehouse, writeConfig } from '../support/cli.ts';
import { loadConfig } from '../support/config-files.ts';
import { readiness } from '../support/fleet.ts';
import { SECRET, startGateway } from '../support/gateway.ts';
import { openPostgres } from '../support/internals.ts';
import { POSTGRES_PASSWORD, POSTGRES_PROGRAMS, startPgBouncer, startPostgres } from '../support/postgres.ts';
import { atEnd, describeWith, findProgram, tempDir } from '../support/programs.ts';

/** Returns `TLS`, `plain`, or the reason why the connection failed. */
async function transportOf(url) {
  const database = openPostgres(url);
  try {
    const query = sql`select ssl from pg_stat_ssl where pid = pg_backend_pid()`;
    return (await database.read((db) => query.execute(db))).rows[0].ssl ? 'TLS' : 'plain';
  } catch (error) {
    return error.internal;
  } finally {
    await database.close();
  }
}

async function run(args, settings, env = {}) {
  const { file } = await writeConfig({
    secret: SECRET,
    routes: [{ path: '/' }],
    ...settings,
    listen: undefined,
  });
  const PATH = `${dirname(findProgram('pg_dump'))}:${process.env.PATH}`;
  return gatehouse([...args, '--config', file], { env: { PATH, ...env } });
}

test.each([
  ['schema=a%22b', /cannot be the name of a schema/],
  ['schema=', /cannot be the name of a schema/],
  ['schema=pg_catalog', /cannot be the name of a schema/],
  ['connect_timeout=10s', /whole number of seconds/],
])('a database URL with %s is refused', (query, problem) => {
  const settings = { database: `postgres://host/db?${query}`, routes: [{ path: '/' }] };
  expect(() => loadConfig({ settings, env: {} })).toThrow(problem);
});

describeWith(
  [...POSTGRES_PROGRAMS, 'pg_dump', 'psql', 'pgbouncer', 'openssl'],
  'PostgreSQL as it is hosted',
  () => {
    let server, authority, otherAuthority, viaPooler;
    const urlOf = (user, query = '', host = 'localhost') =>
      `postgres://${user}:${POSTGRES_PASSWORD}@${host}:${server.port}/postgres?${query}`
        .replace('OTHER_CA', otherAuthority)
        .replace('=CA', `=${authority}`);

    beforeAll(async () => {
      const certificate = makeSignedCertificate();
      [authority, otherAuthority] = [certificate.authority, makeCertificate().files.cert];
      const hba = ['hostnossl all tls_only all reject', 'hostssl all plain_only all reject'];
      server = await startPostgres({ certificate, hba });
      for (const user of ['tls_only', 'plain_only', 'limited'])
        await server.query(`create user ${user} password '${POSTGRES_PASSWORD}'`);
      viaPooler = await startPgBouncer(server);
    }, 60_000);

    describe('TLS', () => {
      const NAMES_THE_AUTHORITY = /certificate.*Add sslrootcert=FILE.*sslmode=no-verify/;

      test.each([
        ['tls_only', '', /^TLS$/],
        ['plain_only', '', /^plain$/],
        ['gatehouse', '', /^TLS$/],
        ['gatehouse', 'sslmode=disable', /^plain$/],
        ['gatehouse', 'sslmode=no-verify', /^TLS$/],
        ['gatehouse', 'sslmode=require&uselibpqcompat=true', /^TLS$/],
        ['gatehouse', 'sslmode=require&sslrootcert=CA', /^TLS$/],
        ['gatehouse', 'sslmode=verify-full&sslrootcert=CA', /^TLS$/],
        ['plain_only', 'sslmode=no-verify', /pg_hba.conf rejects/],
        [
          'gatehouse',
          'sslrootcert=/no/such.pem',
          /cannot read the file that sslrootcert names.*\/no\/such.pem/,
        ],
      ])('the user %s with "%s" gets %s', async (user, query, expected) => {
        expect(await transportOf(urlOf(user, query))).toMatch(expected);
      });

      test.each([
        'sslmode=require',
        'sslmode=prefer',
        'sslmode=allow',
        'sslmode=verify-ca',
        'sslmode=verify-full',
        'ssl=true',
        'sslrootcert=system',
        'sslrootcert=OTHER_CA',
        'sslmode=require&uselibpqcompat=true&sslrootcert=OTHER_CA',
        'sslmode=require&uselibpqcompat=true&sslrootcert=system',
      ])('"%s" refuses an unknown authority, and names the fix', async (query) => {
        expect(await transportOf(urlOf('gatehouse', query))).toMatch(NAMES_THE_AUTHORITY);
      });

      test('a certificate for another name is refused, and the fix that is named works', async () => {
        const byAddress = (query) => transportOf(urlOf('gatehouse', `sslrootcert=CA&${query}`, '127.0.0.1'));
        const [fix] = /sslmode=\S+/.exec(await byAddress('sslmode=require'));
        expect(await byAddress(fix)).toBe('TLS');
      });

      test('a server without TLS is used only if the URL does not ask for TLS', async () => {
        expect(await transportOf(viaPooler(urlOf('gatehouse')))).toMatch(/^(TLS|plain)$/);
        expect(await transportOf(viaPooler(urlOf('gatehouse', 'sslmode=prefer')))).toMatch(
          /use sslmode=disable/,
        );
      });

      test('a gateway that cannot verify the server is not ready, and logs the fix once', async () => {
        const gateway = await startGateway({ database: urlOf('gatehouse', 'sslmode=require') });
        expect((await readiness(gateway)).status).toBe(503);
        expect(gateway.logs.filter(({ level }) => level === 'error')).toMatchObject([
          { cause: expect.stringMatching(NAMES_THE_AUTHORITY) },
        ]);
        await gateway.close();
      });

      test("sslrootcert=system trusts the system's authorities, also in a backup", async () => {
        const database = `${(await server.createDatabase()).replace('127.0.0.1', 'localhost')}?sslrootcert=system`;
        for (const args of [
          ['users', 'list'],
          ['backup', 'backup.sql'],
        ])
          expect(await run(args, { database }, { SSL_CERT_FILE: authority })).toMatchObject({
            code: 0,
            stderr: '',
          });
      });

      test('PGSSLMODE applies to a URL without sslmode', async () => {
        const { stderr } = await run(
          ['users', 'list'],
          { database: urlOf('gatehouse') },
          { PGSSLMODE: 'require' },
        );
        expect(stderr).toMatch(NAMES_THE_AUTHORITY);
      });
    });

    test('connect_timeout gives a server that is waking up more time', async () => {
      const slow = createServer((client) => {
        client.on('error', () => {});
        const timer = setTimeout(() => {
          const upstream = connect(server.port, '127.0.0.1').on('error', () => {});
          atEnd(() => upstream.destroy());
          client.pipe(upstream).pipe(client);
        }, 2000);
        // `pipe` does not close one socket when the other has gone, and an open one keeps Jest's worker alive.
        atEnd(() => {
          clearTimeout(timer);
          client.destroy();
        });
      });
      await once(slow.listen(0, '127.0.0.1'), 'listening');
      atEnd(() => void slow.close());
      const viaSlow = (query) =>
        urlOf('gatehouse', query).replace(`:${server.port}/`, `:${slow.address().port}/`);
      expect(
        await Promise.all(['', 'connect_timeout=20'].map((query) => transportOf(viaSlow(query)))),
      ).toEqual([expect.stringMatching(/in time|timeout/), 'TLS']);
    });

    describe('schemas', () => {
      async function databaseWithForeignUsers() {
        const database = await server.createDatabase();
        await server.query("create table users (name text); insert into users values ('not ours')", database);
        return database;
      }

      test('a user with no right on the schema gets one line, and the grant that it names is enough', async () => {
        const owner = await server.createDatabase();
        await server.query('revoke all on schema public from public', owner);
        const database = owner.replace('gatehouse:', 'limited:');
        const { code, stderr } = await run(['serve'], { database });
        expect([code, stderr]).toEqual([
          1,
          expect.stringMatching(/^Cannot set up the tables in PostgreSQL: .*\n$/),
        ]);
        expect((await run(['serve'], { database: `${database}?schema=auth` })).stderr).toMatch(
          /^.*permission denied.*CREATE SCHEMA "auth" AUTHORIZATION.*\n$/,
        );

        await server.query(
          `${/GRANT .*? TO/.exec(stderr)[0]} limited; create schema auth authorization limited`,
          owner,
        );
        for (const url of [database, `${database}?schema=auth`])
          await (await startGateway({ database: url })).addUser();
      });

      test("another application's table `users` gets one line that names the fix", async () => {
        expect(await run(['serve'], { database: await databaseWithForeignUsers() })).toMatchObject({
          code: 1,
          stderr: expect.stringMatching(/^.*"users" already exists.*schema=gatehouse.*\n$/),
        });
      });

      test('two gateways in their own schemas share one connection of PgBouncer with another application', async () => {
        const pooled = viaPooler(await databaseWithForeignUsers());
        const gateways = [];
        for (const schema of ['one', 'Second-One'])
          gateways.push(await startGateway({ database: `${pooled}?schema=${schema}` }));
        const users = await Promise.all(gateways.map((gateway) => gateway.addUser()));

        for (const [index, gateway] of gateways.entries()) {
          expect((await (await gateway.signIn(users[index])).send('/')).status).toBe(200);
          await expect(gateway.signIn(users[1 - index])).rejects.toThrow('INVALID_CREDENTIALS');
          expect((await readiness(gateway)).body.status).toBe('ok');
        }
        expect(await server.query('select * from users', pooled)).toEqual([{ name: 'not ours' }]);
      });

      test('move-to-postgres and backup use only the configured schema', async () => {
        const embedded = await startGateway({ secret: SECRET });
        const user = await embedded.addUser();
        await embedded.close();
        const direct = await databaseWithForeignUsers();
        const [file, { dataDir }] = [join(tempDir(), 'backup.sql'), embedded.settings];
        const moved = await run(['move-to-postgres'], {
          dataDir,
          database: `${viaPooler(direct)}?schema=Auth`,
        });
        expect(moved).toMatchObject({ code: 0, stderr: '' });
        expect(await run(['backup', file], { database: `${direct}?schema=Auth` })).toMatchObject({
          code: 0,
          stderr: '',
        });
        expect(readFileSync(file, 'utf8')).not.toContain('not ours');

        const restored = await databaseWithForeignUsers();
        execFileSync(findProgram('psql'), [
          '--single-transaction',
          '-v',
          'ON_ERROR_STOP=1',
          '-f',
          file,
          restored,
        ]);
        const gateway = await startGateway({ secret: SECRET, database: `${restored}?schema=Auth` });
        await gateway.signIn(user);
        expect((await gateway.addUser()).number).toBe(user.number + 1);
      });
    });
  },
);
