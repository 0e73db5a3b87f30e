import { createServer } from 'node:http';
import type { Registry } from 'prom-client';
import type { Logger } from '../base/logger.js';
import { errorMessage } from '../base/setup-error.js';
import type { Address } from '../config/config.js';
import { bind, hostAndPort } from './bind.js';

/** Serves `/metrics` on a port of its own. Resolves with the function that stops it. */
export async function serveMetrics(
  address: Address,
  gather: () => Registry | Promise<Registry>,
  log: Logger,
): Promise<() => void> {
  const render = async () => {
    const registry = await gather();
    return { type: registry.contentType, text: await registry.metrics() };
  };
  const server = createServer(({ method, url = '' }, response) => {
    if (url.split('?')[0] !== '/metrics') return void response.writeHead(404).end('See /metrics\n');
    if (method !== 'GET' && method !== 'HEAD')
      return void response.writeHead(405, { Allow: 'GET, HEAD' }).end();
    render().then(
      ({ type, text }) => response.writeHead(200, { 'Content-Type': type }).end(text),
      (error: unknown) => {
        log.error({ cause: errorMessage(error) }, 'Could not gather the metrics');
        response.writeHead(500).end();
      },
    );
  });
  const url = `http://${hostAndPort(await bind(server, address, 'metrics.listen'))}/metrics`;
  log.info({ metricsUrl: url }, `Metrics are at ${url}`);
  return () => server.close().closeAllConnections();
}
