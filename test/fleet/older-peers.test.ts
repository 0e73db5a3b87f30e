// A node of version 0.1.0 subscribes to `changes` alone, so a plain subscriber stands for one here.
import { Redis } from 'ioredis';
import { SECRET } from '../support/config-files.ts';
import { openNodes } from '../support/internals.ts';
import { atEnd, describeWith } from '../support/programs.ts';
import { startCluster, startRedis } from '../support/redis.ts';

async function subscribeAsOlderNode({ url }) {
  const client = new Redis(url).on('error', () => undefined);
  atEnd(() => client.disconnect());
  await client.subscribe('gatehouse:changes');
}

/** Each answer is cached, so a test asks each node once. */
const openStores = async (count, redis) =>
  (await openNodes(count, { redis, secret: SECRET }, Date)).map(({ store }) => store);

describeWith(['redis-server'], 'finding nodes of version 0.1.0', () => {
  test.each([
    ['one server', async () => startRedis().then((server) => ({ servers: [server], redis: server.url }))],
    ['a cluster', startCluster],
  ])('on %s, only a subscriber that lacks the second channel counts as one', async (_, start) => {
    const { servers, redis } = await start();
    const [first, second] = await openStores(2, redis);
    expect(await first.hasOlderPeers()).toBe(false);
    await subscribeAsOlderNode(servers.at(-1));
    expect(await second.hasOlderPeers()).toBe(true);
  });

  test.each([
    ['the second channel', ['resetchannels', '&gatehouse:changes']],
    ['PUBSUB', ['-pubsub']],
  ])('where an ACL denies %s, none is reported and changes are still subscribed to', async (_, rules) => {
    const server = await startRedis();
    await server.command('ACL', 'SETUSER', 'node', 'on', '>secret', '~*', '&*', '+@all', ...rules);
    const [store] = await openStores(1, { url: server.url, username: 'node', password: 'secret' });
    expect(await server.command('PUBSUB', 'NUMSUB', 'gatehouse:changes')).toEqual(['gatehouse:changes', 1]);
    expect(await store.hasOlderPeers()).toBe(false);
  });
});
