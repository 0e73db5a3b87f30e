import { writeFileSync } from 'node:fs';
import { Agent } from 'node:http';
import { join } from 'node:path';
import { serve, writeConfig } from '../support/cli.ts';
import { TRANSPORTS } from '../support/gateway.ts';
import { startUpstream } from '../support/http.ts';
import { setLimit } from '../support/limits.ts';
import { atEnd, describeWith, tempDir } from '../support/programs.ts';

describeWith(['prlimit'], 'with no file descriptor left', () => {
  let gateway, members;
  // One connection, which is made before the descriptors run out.
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  atEnd(() => agent.destroy());

  beforeAll(async () => {
    // Each request needs a new connection.
    const close = (_request, response) => response.setHeader('Connection', 'close').end();
    members = [await startUpstream(close), await startUpstream(close)];
    const upstreams = Object.fromEntries(
      TRANSPORTS.flatMap((transport) => [
        [transport, { url: members.map(({ url }) => url), transport, maxConnections: 1 }],
        [`${transport}-by-name`, { url: members[0].url.replace('127.0.0.1', 'localhost'), transport }],
      ]),
    );
    const folder = tempDir();
    writeFileSync(join(folder, 'a.txt'), 'text');
    const routes = [
      ...Object.keys(upstreams).map((upstream) => ({ path: `/${upstream}`, upstream, access: 'public' })),
      { path: '/files', static: folder, access: 'public' },
    ];
    gateway = await serve(await writeConfig({ upstreams, routes }));
    await gateway.send('/auth/health/live', { agent });
  });

  async function expectOverloaded(path) {
    setLimit(gateway, 'nofile', 3);
    const reply = await gateway.send(path, { agent }).finally(() => setLimit(gateway, 'nofile', 1024));
    expect(reply).toMatchObject({ status: 503, error: 'OVERLOADED' });
  }

  test.each([
    '/files/a.txt',
    ...TRANSPORTS.flatMap((transport) => [`/${transport}`, `/${transport}-by-name`]),
  ])('%s gets 503, at its first use and later, and is served again afterwards', async (path) => {
    for (let round = 0; round < 2; round++) {
      await expectOverloaded(path);
      expect((await gateway.send(path, { agent })).status).toBe(200);
    }
  });

  test.each(TRANSPORTS)('no upstream member is left marked as down, through %s', async (transport) => {
    await expectOverloaded(`/${transport}`);
    for (const { requests } of members) requests.length = 0;
    for (let count = 0; count < 4; count++) await gateway.send(`/${transport}`, { agent });
    expect(members.map(({ requests }) => requests.length)).toEqual([2, 2]);
  });
});
