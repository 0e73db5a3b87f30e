import { randomUUID } from 'node:crypto';
import { programPath } from './lab.js';
import { startNginx } from './nginx.js';

/** Answers with the user that the contender named. */
export const WHO_PATH = '/who';

/**
 * @typedef {object} Upstream
 * @property {string} url
 * @property {string} body The body on every other path. It is unguessable, so it proves that the upstream answered.
 */

/**
 * The upstream for timing, which costs the rig's core as little as one can.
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

/**
 * Starts the upstream that has streams and WebSockets, and returns its URL.
 * @param {import('./lab.js').Lab} lab
 */
export async function startStreamingUpstream(lab) {
  const port = await lab.freePort();
  await lab.startOn('rig', process.execPath, [programPath('streaming-upstream'), String(port)], { port });
  return `http://127.0.0.1:${port}`;
}
