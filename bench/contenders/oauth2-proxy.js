import { randomBytes } from 'node:crypto';
import { hashSync } from 'bcryptjs';
import { checkGuards, cookiesFrom, send, USER } from '../lib/contender.js';

/**
 * oauth2-proxy with Redis sessions. It signs in from a password file, so it never calls its provider.
 * @param {import('../lib/lab.js').Lab} lab
 * @param {{ upstream: string, redis: string }} options
 * @returns {Promise<import('../lib/contender.js').Contender>}
 */
export async function startOauth2Proxy(lab, { upstream, redis }) {
  const port = await lab.freePort();
  const url = `http://127.0.0.1:${port}`;
  const provider = `http://127.0.0.1:${await lab.freePort()}`;
  const flags = {
    'http-address': `127.0.0.1:${port}`,
    upstream: `${upstream}/`,
    'session-store-type': 'redis',
    'redis-connection-url': redis,
    'request-logging': false,
    'cookie-secret': randomBytes(16).toString('hex'),
    'cookie-secure': false,
    'htpasswd-file': lab.file('htpasswd', `${USER.username}:${hashSync(USER.password, 4)}\n`),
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
  const { pid } = await lab.startOn('contender', 'oauth2-proxy', args, { port, env });

  const cookie = await cookiesFrom(
    await send(`${url}/oauth2/sign_in`, { method: 'POST', body: new URLSearchParams(USER) }),
  );
  const contender = { name: 'oauth2-proxy', url, pid, cookies: async () => [cookie] };
  await checkGuards(contender);
  return contender;
}
