// The gateway is a process of its own here, so that it writes while the upstream closes.
import { once } from 'node:events';
import { createServer } from 'node:https';
import { connect } from 'node:net';
import { makeCertificate } from '../support/certificates.ts';
import { serve, writeConfig } from '../support/cli.ts';
import { TRANSPORTS } from '../support/gateway.ts';
import { startUpstream } from '../support/http.ts';
import { describeWith } from '../support/programs.ts';

const UPLOAD = Buffer.alloc(8 * 1024 * 1024);
const TOO_LARGE = 'HTTP/1.1 413 Content Too Large\r\nConnection: close\r\nContent-Length: 9\r\n\r\ntoo large';

/** The upstream closes with the upload unread, which resets the connection. */
const refuse = ({ url, socket }) =>
  socket.write(url.endsWith('/silent') ? '' : TOO_LARGE, () => socket.destroy());

describeWith(['openssl'], 'an early response during an 8 MB upload', () => {
  let gateway;

  beforeAll(async () => {
    const { cert, key, files } = makeCertificate();
    const plain = await startUpstream(refuse);
    const secure = await startUpstream(refuse, {
      create: (options, handler) => createServer({ ...options, cert, key }, handler),
    });
    const upstreams = Object.fromEntries(
      TRANSPORTS.flatMap((transport) => [
        [`http-${transport}`, { url: plain.url, transport }],
        [`https-${transport}`, { url: secure.url.replace('http', 'https'), ca: files.cert, transport }],
      ]),
    );
    const routes = Object.keys(upstreams).map((upstream) => ({
      path: `/${upstream}`,
      upstream,
      access: 'public',
    }));
    gateway = await serve(await writeConfig({ upstreams, routes }));
  });

  /** Like many clients, this one reads only once it has sent everything, and gives up if the sending fails. */
  async function upload(path, connection = 'close') {
    const socket = connect({ port: new URL(gateway.url).port, host: '127.0.0.1', allowHalfOpen: true });
    socket.write(
      `PUT ${path} HTTP/1.1\r\nHost: x\r\nConnection: ${connection}\r\nContent-Length: ${UPLOAD.length}\r\n\r\n`,
    );
    await new Promise((resolve, reject) => socket.on('error', reject).write(UPLOAD, resolve));
    let text = '';
    while (!/too large$|}$/.test(text)) text += await once(socket.resume(), 'data');
    socket.destroy();
    return text;
  }

  describe.each(TRANSPORTS.flatMap((transport) => [`http-${transport}`, `https-${transport}`]))(
    'from %s',
    (name) => {
      test('reaches the client 20 times of 20, though the upstream closes at once', async () => {
        for (let count = 0; count < 20; count++)
          expect(await upload(`/${name}`, count % 2 ? 'close' : 'keep-alive')).toMatch(
            /^HTTP\/1.1 413 [^]*too large$/,
          );
      });

      test('is 502 if the upstream closes without one', async () => {
        expect(await upload(`/${name}/silent`)).toMatch(/^HTTP\/1.1 502 /);
      });
    },
  );

  test('from the gateway itself reaches a client that asked to close the connection', async () => {
    expect(await upload('/no-route')).toMatch(/^HTTP\/1.1 404 /);
  });
});
