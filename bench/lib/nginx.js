import { dirname } from 'node:path';

const TEMP_PATHS = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];

/**
 * Starts nginx as a single process that logs no requests and keeps connections open.
 * @param {import('./lab.js').Lab} lab
 * @param {import('./lab.js').Core} core
 * @param {{ http?: string, server: string }} directives
 */
export async function startNginx(lab, core, { http = '', server }) {
  const port = await lab.freePort();
  const config = lab.file(
    'nginx.conf',
    `daemon off;
    master_process off;
    pid nginx.pid;
    error_log stderr;
    events { worker_connections 1000; }
    http {
      access_log off;
      keepalive_requests 1000000000;
      keepalive_timeout 1h;
      ${TEMP_PATHS.map((kind) => `${kind}_temp_path ${kind};`).join(' ')}
      ${http}
      server {
        listen 127.0.0.1:${port} backlog=4096;
        ${server}
      }
    }`,
  );
  const args = ['-e', 'stderr', '-p', dirname(config), '-c', config];
  const { pid } = await lab.startOn(core, 'nginx', args, { port });
  return { pid, url: `http://127.0.0.1:${port}` };
}
