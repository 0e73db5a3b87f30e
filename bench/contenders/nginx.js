import { startNginx } from '../lib/nginx.js';
import { CONNECTIONS } from '../lib/wrk.js';

/**
 * The upper bound: a proxy that checks nothing.
 * @param {import('../lib/lab.js').Lab} lab
 * @param {{ upstream: string }} options
 * @returns {Promise<import('../lib/contender.js').Contender>}
 */
export async function startOpenNginx(lab, { upstream }) {
  const nginx = await startNginx(lab, 'contender', {
    http: `upstream app {
        server ${new URL(upstream).host};
        keepalive ${CONNECTIONS * 2};
        keepalive_requests 1000000000;
      }`,
    server: `location / {
        proxy_pass http://app;
        proxy_http_version 1.1;
        proxy_set_header Connection "";
      }`,
  });
  return { name: 'nginx, no auth', ...nginx, cookies: () => ['session=none'] };
}
