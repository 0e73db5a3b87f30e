import { once } from 'node:events';
import { connect } from 'node:net';
import { createServer } from 'node:tls';
import { makeCertificate } from '../support/certificates.ts';
import { waitUntilHealthy, newSignedInBrowser, readiness, statusesAtNodes, times } from '../support/fleet.ts';
import { startGateway } from '../support/gateway.ts';
import { atEnd, describeWith, waitFor } from '../support/programs.ts';
import { startOneShard, startRedis } from '../support/redis.ts';

const NO_INFO = 'rename-command INFO ""';

/** The clock stands still, so only a message through Redis can tell the second node of the logout. */
async function expectSignInAndLogout(redis) {
  const first = await startGateway({ redis });
  const nodes = [first, await startGateway(first.settings, first)];
  await waitUntilHealthy(nodes);
  const browser = await newSignedInBrowser(first);
  const saved = browser.copy();
  expect(await statusesAtNodes(saved, nodes)).toEqual([200, 200]);
  expect((await browser.post('/auth/logout')).status).toBe(200);
  await waitFor(
    async () => String(await statusesAtNodes(saved, nodes)) === '401,401',
    'the logout to spread',
  );
  await Promise.all(nodes.map((node) => node.close()));
}

/** Terminates TLS in front of a server, as hosted services do, and drops a client that sends no name or a wrong one. */
async function startTlsFront({ cert, key }, port) {
  const front = createServer({ cert, key }, (client) => {
    if (client.servername !== 'localhost') return void client.destroy();
    const server = connect(port, '127.0.0.1');
    for (const [from, to] of [
      [client, server],
      [server, client],
    ]) {
      from.on('error', () => {}).on('close', () => to.destroy());
      from.pipe(to);
    }
  });
  await once(front.listen(0, '127.0.0.1'), 'listening');
  atEnd(() => void front.close());
  return front.address().port;
}

describeWith(['redis-server', 'openssl'], 'Redis as it is hosted', () => {
  let certificate, shard;
  beforeAll(async () => {
    certificate = makeCertificate('DNS:localhost');
    shard = await startOneShard({ lines: [NO_INFO, 'cluster-announce-ip 127.0.0.1'] });
  });

  test('a plain URL to a cluster of one shard serves many users at once', async () => {
    const first = await startGateway({ redis: shard.url });
    const browsers = [];
    while (browsers.length < 20) browsers.push(await newSignedInBrowser(first));
    // This node has cached none of them, and looks them up together.
    const second = await startGateway(first.settings, first);
    await times(20, () => second.send('/auth/health/live'));
    const statuses = await Promise.all(browsers.map((browser) => statusesAtNodes(browser, [second])));
    expect(statuses.flat()).toEqual(Array(20).fill(200));
    await Promise.all([first.close(), second.close()]);
  });

  test('a server without INFO works', async () => {
    await expectSignInAndLogout((await startRedis({ lines: [NO_INFO] })).url);
  });

  test('a cluster without INFO, behind TLS, gets the server name even for a node that it announces by address', async () => {
    const port = await startTlsFront(certificate, shard.port);
    await shard.command('CONFIG', 'SET', 'cluster-announce-port', port);
    await expectSignInAndLogout({ cluster: [`localhost:${port}`], tls: true, ca: certificate.files.cert });
  });

  describe('through a sentinel, behind TLS', () => {
    async function sentinelFor(server, serverCertificate) {
      const primaryPort = await startTlsFront(serverCertificate, server.port);
      // The sentinel cannot reach the primary through the TLS proxy, and only hands out its address.
      const lines = [
        `sentinel monitor main 127.0.0.1 ${primaryPort} 2`,
        'sentinel down-after-milliseconds main 600000',
      ];
      const port = await startTlsFront(certificate, (await startRedis({ sentinel: true, lines })).port);
      return { sentinels: [`localhost:${port}`], name: 'main', tls: true, ca: certificate.files.cert };
    }

    test('the sentinel and the primary both get the server name', async () => {
      await expectSignInAndLogout(await sentinelFor(await startRedis({ lines: [NO_INFO] }), certificate));
    });

    test('a primary whose certificate is not trusted is not used', async () => {
      const redis = await sentinelFor(await startRedis(), makeCertificate('DNS:localhost'));
      const gateway = await startGateway({ redis });
      expect((await readiness(gateway)).status).toBe(503);
      expect(JSON.stringify(gateway.logs)).toMatch(/self.signed/);
      await gateway.close();
    });

    test('a replica without INFO is not taken for the primary', async () => {
      const replica = await startRedis({
        lines: [NO_INFO, `replicaof 127.0.0.1 ${(await startRedis()).port}`],
      });
      const gateway = await startGateway({ redis: await sentinelFor(replica, certificate) });
      expect((await readiness(gateway)).status).toBe(503);
      await gateway.close();
    });
  });
});
