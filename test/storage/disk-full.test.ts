import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Libsql from 'libsql';
import { serve, writeConfig } from '../support/cli.ts';
import {
  newRevokedBrowser,
  newSignedInBrowser,
  NO_WRONG_DECISIONS,
  startTraffic,
  times,
} from '../support/fleet.ts';
import { PASSWORD } from '../support/gateway.ts';
import { startUpstream } from '../support/http.ts';
import { describeWith, findProgram } from '../support/programs.ts';

// A limit on the size of files stands in for a small disk, which only root could mount.
describeWith(['prlimit'], 'an embedded gateway whose disk fills up', () => {
  test('refuses writes clearly, serves reads, and recovers with every confirmed write', async () => {
    const upstreams = { app: { url: (await startUpstream()).url } };
    const config = await writeConfig({ upstreams, routes: [{ path: '/', upstream: 'app' }] });
    const gateway = await serve(config);
    const inDataDir = (name) => join(dirname(config.file), 'data', name);
    const limitFiles = (bytes) =>
      execFileSync(findProgram('prlimit'), [`--pid=${gateway.pid}`, `--fsize=${bytes}:`]);
    const [root, leaving] = [await gateway.signIn(), await newSignedInBrowser(gateway)];
    const browsers = {
      signedIn: await times(2, () => newSignedInBrowser(gateway)),
      revoked: [await newRevokedBrowser(gateway)],
    };
    const traffic = startTraffic([gateway], browsers);

    // Room for a few writes, and then for part of one.
    limitFiles(statSync(inDataDir('gatehouse.db-wal')).size + 150_001);
    const confirmed = [];
    let reply;
    do {
      reply = await root.post('/auth/admin/users', { username: `filler-${confirmed.length}` });
      if (reply.status === 201) confirmed.push(reply.body.user.username);
    } while (reply.status === 201);
    expect(reply.body).toMatchObject({ status: 503, detail: expect.stringContaining('disk') });

    limitFiles(1);
    const signIn = () =>
      gateway.send('/auth/login', { json: { username: leaving.user.username, password: PASSWORD } });
    for (const refused of [
      await signIn(),
      await leaving.post('/auth/logout'),
      await leaving.post('/auth/refresh'),
    ]) {
      expect(refused).toMatchObject({ status: 503, cookies: [] });
    }
    expect((await leaving.send('/auth/me')).status).toBe(200);
    await traffic.waitUntilServed();

    limitFiles('unlimited');
    expect([(await signIn()).status, (await leaving.post('/auth/logout')).status]).toEqual([200, 200]);
    expect(await traffic.stop()).toMatchObject({ ...NO_WRONG_DECISIONS, broken: 0 });
    await gateway.stop('SIGKILL');
    const query = (name, text) => new Libsql(inDataDir(name)).prepare(text).raw().all().flat();
    for (const name of ['gatehouse.db', 'sessions.db'])
      expect(query(name, 'pragma integrity_check')).toEqual(['ok']);
    expect(confirmed).not.toEqual([]);
    expect(
      query('gatehouse.db', "select username from users where username like 'filler%' order by number"),
    ).toEqual(confirmed);
  });
});
