// The app must know where its gateway is. A real one has that in its settings; this one reads the gateway's.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { startExampleApp } from './server.js';

/**
 * Starts the app, and returns the extra arguments that put `gatehouse serve` in front of it.
 * @param {string[]} args
 */
export async function startBehindGateway(args) {
  const { values } = parseArgs({ args, strict: false, options: { listen: { type: 'string' } } });
  const listen = String(values.listen || process.env.GATEHOUSE_LISTEN || '8080').trim();
  const [, host, written] = /^(?:(.*):)?(\d{1,5})$/.exec(listen) ?? [];
  const port = written === '0' ? await freePort() : Number(written);
  const reachableAt = !host || host === '0.0.0.0' ? '127.0.0.1' : host === '[::]' ? '[::1]' : host;
  const upstream = await startExampleApp({
    issuer: process.env.GATEHOUSE_PUBLIC_URL?.trim() || `http://localhost:${port}`,
    keysUrl: `http://${reachableAt}:${port}/auth/jwks.json`,
  });
  const config = fileURLToPath(new URL('gatehouse.yaml', import.meta.url));
  const chosen = written === '0' ? ['--listen', listen.replace(/0$/, String(port))] : [];
  return ['--config', config, '--upstream', upstream, ...chosen];
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  await once(server.close(), 'close');
  return port;
}
