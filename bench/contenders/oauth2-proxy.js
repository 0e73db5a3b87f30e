import { createHash, randomBytes } from 'node:crypto';
import { inParallel, send } from '../lib/client.js';
import { checkGuards } from '../lib/contender.js';
import { firstUsers, PASSWORD } from '../lib/users.js';
import { CONNECTIONS } from '../lib/wrk.js';

// The cheapest hash that oauth2-proxy accepts, since signing in is not timed.
const HASH = `{SHA}${createHash('sha1').update(PASSWORD).digest('base64')}`;

/**
 * oauth2-proxy with Redis sessions. It signs in from a password file, so it never calls its provider.
 * @param {import('../lib/lab.js').Lab} lab
 * @param {import('../lib/contender.js').Setup & { forwardAuth?: boolean }} setup
 * @returns {Promise<import('../lib/contender.js').Contender>}
 */
export async function startOauth2Proxy(lab, { upstream, redis, sessions, accessLog, forwardAuth = false }) {
  const usernames = firstUsers(sessions).map(({ username }) => username);
  const port = await lab.freePort();
  const url = `http://127.0.0.1:${port}`;
  const provider = `http://127.0.0.1:${await lab.freePort()}`;
  const flags = {
    'http-address': `127.0.0.1:${port}`,
    upstream: `${upstream}/`,
    'session-store-type': 'redis',
    // Its default of ten connections a thread would make requests queue for one.
    'redis-connection-url': `${redis}?pool_size=${CONNECTIONS}`,
    'request-logging': accessLog !== undefined,
    'auth-logging': false,
    'set-xauthrequest': forwardAuth,
    'cookie-secret': randomBytes(16).toString('hex'),
    'cookie-secure': false,
    'htpasswd-file': lab.file('htpasswd', usernames.map((username) => `${username}:${HASH}\n`).join('')),
    'email-domain': '*',
    provider: 'oidc',
    'client-id': 'unused',
    'client-secret': 'unused',
    'skip-oidc-discovery': true,
    'oidc-issuer-url': provider,
    'login-url': `${provider}/login`,
    'redeem-url': `${provider}/token`,
    'oidc-jwks-url': `${provider}/keys`,
  };
  const args = Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`);
  // One thread for its one core, and a collector that trades spare memory for speed.
  const env = { GOMAXPROCS: '1', GOGC: '400' };
  const { pid } = await lab.startOn('contender', 'oauth2-proxy', args, { port, env, stdout: accessLog });

  const cookies = await inParallel(usernames, async (username) => {
    const form = { username, password: PASSWORD };
    return (await send(`${url}/oauth2/sign_in`, { form, expect: 302 })).cookie;
  });
  const contender = { name: 'oauth2-proxy', url, pid, cookies: () => cookies };
  await checkGuards(contender);
  return contender;
}
