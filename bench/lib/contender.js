import { WHO_PATH } from './upstream.js';

/**
 * A proxy under test, running on the contenders' core.
 * @typedef {object} Contender
 * @property {string} name
 * @property {string} url
 * @property {number} pid Its only process.
 * @property {() => Promise<string[]>} cookies Cookie headers to send in turn, good for the next round.
 */

export const USER = { username: 'bench', password: 'only for the benchmark' };

/**
 * Fails rather than waits or follows a redirect.
 * @param {string} url
 * @param {RequestInit} [init]
 */
export function send(url, init) {
  return fetch(url, { redirect: 'manual', signal: AbortSignal.timeout(30_000), ...init });
}

/**
 * The Cookie header that a browser would send after this response.
 * @param {Response} response
 */
export async function cookiesFrom(response) {
  const [cookies, body] = [response.headers.getSetCookie(), await response.text()];
  if (cookies.length === 0) throw new Error(`${response.url} set no cookie: ${response.status} ${body}`);
  return cookies.map((cookie) => cookie.split(';')[0]).join('; ');
}

/**
 * Proves that a contender does the job that is timed: it refuses strangers and names the user upstream.
 * @param {Contender} contender
 */
export async function checkGuards({ name, url, cookies }) {
  const stranger = await send(url + WHO_PATH);
  await stranger.body?.cancel();
  if (stranger.ok) throw new Error(`${name} let in a request with no cookie`);

  const [cookie = ''] = await cookies();
  const user = await send(url + WHO_PATH, { headers: { cookie } });
  if ((await user.text()) !== USER.username) {
    throw new Error(`${name} did not tell the upstream who is signed in (status ${user.status})`);
  }
}
