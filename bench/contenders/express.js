import { createSecretKey, randomBytes, randomUUID } from 'node:crypto';
import jwt from 'jsonwebtoken';
import { inParallel } from '../lib/client.js';
import { checkGuards } from '../lib/contender.js';
import { programPath } from '../lib/lab.js';
import { connectRedis } from '../lib/redis.js';
import { firstUsers } from '../lib/users.js';

/**
 * The typical hand-written stack, with one Redis read per request.
 * @param {import('../lib/lab.js').Lab} lab
 * @param {import('../lib/contender.js').Setup} setup
 * @returns {Promise<import('../lib/contender.js').Contender>}
 */
export async function startExpress(lab, { upstream, redis, sessions }) {
  const port = await lab.freePort();
  const env = { SECRET: randomBytes(32).toString('hex'), NODE_ENV: 'production' };
  const args = [programPath('express-gateway'), String(port), upstream, redis];
  const { pid } = await lab.startOn('contender', process.execPath, args, { port, env });

  const [store, key] = [connectRedis(lab, redis), createSecretKey(env.SECRET, 'utf8')];
  const cookies = await inParallel(firstUsers(sessions), async (user) => {
    const sid = randomUUID();
    await store.set(`express:${sid}`, JSON.stringify(user));
    return `accessToken=${jwt.sign({ sub: user.id, sid }, key, { expiresIn: '1d' })}`;
  });
  const contender = {
    name: 'Express, hand-made',
    url: `http://127.0.0.1:${port}`,
    pid,
    cookies: () => cookies,
  };
  await checkGuards(contender);
  return contender;
}
