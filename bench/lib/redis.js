import { Redis } from 'ioredis';

/**
 * Starts a Redis that saves nothing, and returns its URL.
 * @param {import('./lab.js').Lab} lab
 */
export async function startRedis(lab) {
  const port = await lab.freePort();
  const args = ['--bind', '127.0.0.1', '--port', String(port), '--save', ''];
  await lab.startOn('rig', 'redis-server', args, { port, cwd: lab.tempDir() });
  return `redis://127.0.0.1:${port}`;
}

/**
 * @param {import('./lab.js').Lab} lab
 * @param {string} url
 */
export function connectRedis(lab, url) {
  const client = new Redis(url);
  lab.atEnd(() => client.disconnect());
  return client;
}

/**
 * Every figure of one section of INFO, by name.
 * @param {Redis} client
 * @param {string} section
 * @returns {Promise<Record<string, string>>}
 */
export async function redisInfo(client, section) {
  const lines = (await client.info(section)).matchAll(/^(\S+?):(.*)$/gm);
  return Object.fromEntries([...lines].map(([, name, value]) => [name, value]));
}

/**
 * Counts the commands that Redis runs during `work`. Commands inside a script count, and so does the script.
 * @param {Redis} client
 * @param {() => Promise<unknown>} work
 */
export async function redisCost(client, work) {
  await client.config('RESETSTAT');
  await work();
  const [stats, commands] = [await redisInfo(client, 'stats'), await redisInfo(client, 'commandstats')];
  const calls = Object.entries(commands)
    .filter(([name]) => !/^cmdstat_(?:config|info)/.test(name))
    .map(([name, text]) => ({ name, count: Number(/calls=(\d+)/.exec(text)?.[1]) }));
  const sum = (/** @type {typeof calls} */ some) => some.reduce((total, { count }) => total + count, 0);
  return {
    commands: sum(calls),
    scans: sum(calls.filter(({ name }) => /^cmdstat_(?:scan|keys)$/.test(name))),
    keysRead: Number(stats.keyspace_hits) + Number(stats.keyspace_misses),
  };
}
