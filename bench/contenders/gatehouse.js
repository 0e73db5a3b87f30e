import { randomBytes } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { waitFor } from '../../test/support/wait-for.js';
import { checkGuards, cookiesFrom, send, USER } from '../lib/contender.js';

const COMMAND = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
// wrk keeps no cookies, so a round must end before the five minutes of its access token do.
const SIGN_IN_AGAIN_MS = 3 * 60_000;

/**
 * The built `gatehouse serve` with Redis sessions and the defaults, less the access log.
 * @param {import('../lib/lab.js').Lab} lab
 * @param {{ upstream: string, redis: string, settings?: object }} options `settings` replace top-level keys.
 * @returns {Promise<import('../lib/contender.js').Contender>}
 */
export async function startGatehouse(lab, { upstream, redis, settings }) {
  const port = await lab.freePort();
  const url = `http://127.0.0.1:${port}`;
  const config = lab.file(
    'gatehouse.json',
    JSON.stringify({
      listen: `127.0.0.1:${port}`,
      dataDir: lab.tempDir(),
      redis,
      log: { access: false },
      upstreams: { app: { url: upstream } },
      routes: [{ path: '/', upstream: 'app' }],
      ...settings,
    }),
  );
  const rootKey = randomBytes(32).toString('hex');
  const env = { GATEHOUSE_ROOT_KEY: rootKey };
  const { pid } = await lab.startOn('contender', process.execPath, [COMMAND, 'serve', '--config', config], {
    port,
    env,
  });
  await waitFor(async () => (await send(`${url}/auth/health/ready`)).ok, 'Gatehouse to be ready');

  /** @type {(path: string, body: object, cookie?: string) => Promise<Response>} */
  const post = (path, body, cookie = '') =>
    send(url + path, {
      method: 'POST',
      headers: { 'content-type': 'application/json', cookie },
      body: JSON.stringify(body),
    });

  const root = await cookiesFrom(await post('/auth/login', { username: 'root', password: rootKey }));
  const created = await post('/auth/admin/users', USER, root);
  if (!created.ok) throw new Error(`Gatehouse did not add the user: ${await created.text()}`);

  let session = { cookie: '', since: -Infinity };
  async function cookies() {
    if (performance.now() - session.since > SIGN_IN_AGAIN_MS) {
      session = { cookie: await cookiesFrom(await post('/auth/login', USER)), since: performance.now() };
    }
    return [session.cookie];
  }

  const contender = { name: 'Gatehouse', url, pid, cookies };
  await checkGuards(contender);
  return contender;
}
