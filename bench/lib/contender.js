import { send } from './client.js';
import { WHO_PATH } from './upstream.js';
import { userAt } from './users.js';

/**
 * A proxy under test.
 * @typedef {object} Contender
 * @property {string} name
 * @property {string} url
 * @property {number} pid Its only process.
 * @property {() => string[]} cookies Cookie headers to send in turn, asked for before each round.
 *
 * The options that every contender is started with.
 * @typedef {object} Setup
 * @property {string} upstream
 * @property {string} redis
 * @property {number} sessions How many users are signed in, each once.
 * @property {string} [accessLog] A file to log each request to.
 */

/**
 * Checks that a contender does the job that is timed: it rejects anonymous requests and names the user upstream.
 * @param {Contender} contender
 */
export async function checkGuards({ name, url, cookies }) {
  if ((await send(url + WHO_PATH)).status === 200) throw new Error(`${name} let in a request with no cookie`);

  const all = cookies();
  if (new Set(all).size < all.length) throw new Error(`${name}'s sessions are not distinct`);
  const { text } = await send(url + WHO_PATH, { cookie: all.at(-1), expect: 200 });
  if (text !== userAt(all.length - 1).username) {
    throw new Error(`${name} did not tell the upstream who is signed in`);
  }
}
