import { setTimeout as sleep } from 'node:timers/promises';
import { atRate, send } from '../lib/client.js';
import { Installation } from '../lib/installation.js';
import { connectRedis, redisCost, redisInfo, startRedis } from '../lib/redis.js';
import { format, printTable } from '../lib/report.js';
import { none, under } from '../lib/targets.js';
import { startUpstream } from '../lib/upstream.js';
import { PASSWORD, userAt } from '../lib/users.js';

const [FEW, MANY] = [10_000, 100_000];
const ACTIVE_USERS = 10_000;
const SECONDS_BETWEEN_REQUESTS = 10;
const DEFAULT_ACCESS_TTL_SECONDS = 300;
const REFRESHES_MEASURED = 500;
const OWN_SESSIONS = 10;

/** @typedef {import('ioredis').Redis} Redis */

/**
 * What it costs one user to list their sessions, and to end them all.
 * @type {(redis: Redis, installation: Installation, username: string) => Promise<Record<'listing' | 'logout', Awaited<ReturnType<typeof redisCost>>>>}
 */
async function ownSessionsCost(redis, installation, username) {
  let cookie = '';
  for (let count = 0; count < OWN_SESSIONS; count++) {
    cookie = await installation.signIn({ username, password: PASSWORD });
  }
  const ask = (/** @type {string} */ path, /** @type {object} */ options) =>
    redisCost(redis, () => send(installation.url + path, { cookie, ...options, expect: 200 }));
  return {
    listing: await ask('/auth/sessions', {}),
    logout: await ask('/auth/logout', { json: { everywhere: true } }),
  };
}

/**
 * Commands and keys read a second, for active users. Refreshes are too rare for a short run, so their
 * cost is measured apart and added at the rate that the default `accessTtl` gives.
 * @type {(redis: Redis, url: string, cookies: string[]) => Promise<{ commands: number, keysRead: number }>}
 */
async function activeUsersCost(redis, url, cookies) {
  const get = (/** @type {string=} */ cookie) => send(`${url}/api/items`, { cookie, expect: 200 });
  const active = cookies.slice(-ACTIVE_USERS);
  const refreshes = await redisCost(redis, async () => {
    for (const [index, cookie] of active.slice(0, REFRESHES_MEASURED).entries()) {
      active[index] = (await get(cookie.replace(/^accessToken=\S+ /, ''))).cookie;
      // The first use of the new tokens is written to Redis too.
      await get(active[index]);
    }
  });

  const perSecond = ACTIVE_USERS / SECONDS_BETWEEN_REQUESTS;
  const requests = await redisCost(redis, async () => {
    const stop = atRate(perSecond, (turn) => get(active[turn % ACTIVE_USERS]));
    await sleep(2 * SECONDS_BETWEEN_REQUESTS * 1000);
    await stop();
  });
  const total = (/** @type {'commands' | 'keysRead'} */ figure) =>
    requests[figure] / (2 * SECONDS_BETWEEN_REQUESTS) +
    (refreshes[figure] / REFRESHES_MEASURED) * (ACTIVE_USERS / DEFAULT_ACCESS_TTL_SECONDS);
  return { commands: total('commands'), keysRead: total('keysRead') };
}

/** @type {import('../run.js').Scenario} */
export default {
  title: 'What sessions cost in Redis',
  programs: ['nginx', 'redis-server'],
  async run(lab) {
    const [upstream, url] = [await startUpstream(lab), await startRedis(lab)];
    const redis = connectRedis(lab, url);
    const installation = await Installation.create(lab, upstream.url, {
      redis: url,
      signIn: { bcryptCost: 4 },
    });
    await installation.importUsers(MANY + 1);
    const usedBytes = async () => Number((await redisInfo(redis, 'memory')).used_memory);
    const empty = await usedBytes();

    /** @type {(from: number, to: number) => Promise<{ row: number[], own: number, scans: number }>} */
    async function growTo(from, to) {
      const cookies = await installation.openSessions(from, to);
      const bytes = ((await usedBytes()) - empty) / to;
      // A new process each time, so that no earlier traffic's background work is counted.
      const gateway = await installation.serve();
      const { listing, logout } = await ownSessionsCost(redis, installation, userAt(to).username);
      const active = await activeUsersCost(redis, installation.url, cookies);
      await gateway.stop();
      return {
        row: [to, bytes, active.commands, active.keysRead, listing.commands, logout.commands],
        own: listing.commands + listing.keysRead + logout.commands + logout.keysRead,
        scans: listing.scans + logout.scans,
      };
    }

    const [few, many] = [await growTo(0, FEW), await growTo(FEW, MANY)];
    console.log(
      `${format(ACTIVE_USERS)} users are active, each with a request every ${SECONDS_BETWEEN_REQUESTS} s.`,
    );
    printTable(
      [
        'Live sessions',
        'Bytes a session',
        'Commands/s',
        'Keys read/s',
        `Commands to list ${OWN_SESSIONS}`,
        'Commands to end them',
      ],
      [few, many].map(({ row }) => row.map((figure) => format(figure))),
    );
    return [
      under('Cost of listing and logout-everywhere, 100,000 against 10,000', many.own / few.own, 1.2),
      none('Key scans', few.scans + many.scans),
    ];
  },
};
