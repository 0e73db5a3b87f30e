import { randomUUID } from 'node:crypto';
import { startNginx } from './nginx.js';

/** Answers with the user that the contender named. */
export const WHO_PATH = '/who';

/**
 * @typedef {object} Upstream
 * @property {string} url
 * @property {string} body What it answers on every other path. Nothing else could make it up.
 */

/**
 * @param {import('./lab.js').Lab} lab
 * @returns {Promise<Upstream>}
 */
export async function startUpstream(lab) {
  const body = JSON.stringify({ marker: randomUUID(), items: [1, 2, 3] });
  const { url } = await startNginx(lab, 'rig', {
    server: `default_type application/json;
      location / { return 200 '${body}'; }
      location = ${WHO_PATH} { return 200 '$http_x_user_username$http_x_forwarded_user'; }`,
  });
  return { url, body };
}
