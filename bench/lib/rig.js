import { startRedis } from './redis.js';
import { startUpstream } from './upstream.js';
import { smallGets } from './wrk.js';

/** What `startRig` and `compare` need on PATH. */
export const RIG_PROGRAMS = ['wrk', 'nginx', 'redis-server'];

/**
 * Starts the upstream and Redis that the contenders of a timed scenario share.
 * @param {import('./lab.js').Lab} lab
 */
export async function startRig(lab, sessions = 1000) {
  const upstream = await startUpstream(lab);
  const setup = { upstream: upstream.url, redis: await startRedis(lab), sessions };
  return { setup, work: smallGets(upstream) };
}
