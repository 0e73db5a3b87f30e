import { connect } from 'node:net';
import { makeCertificate } from '../support/certificates.ts';
import { startGateway } from '../support/gateway.ts';
import { startUpstream } from '../support/http.ts';
import { startSmtp } from '../support/mail.ts';
import { describeWith, waitFor } from '../support/programs.ts';

describeWith(['openssl'], 'a mail server', () => {
  test.each([
    [465, true],
    [587, false],
  ])('at smtp://host:%i is connected to with implicit TLS: %s', async (port, secure) => {
    const { key, cert } = makeCertificate('DNS:mail.test');
    const smtp = new URL((await startSmtp({ secure, key, cert, onMailFrom })).url);
    const sessions = [];
    function onMailFrom(_address, session, done) {
      sessions.push(session.secure);
      done();
    }
    // Only root may listen on these ports, so the URL's `proxy` option leads to the port that the server has.
    const tunnel = await startUpstream();
    tunnel.server.on('connect', (_request, socket) => {
      const onward = connect(Number(smtp.port), '127.0.0.1');
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      for (const end of [socket, onward]) end.on('error', () => {});
      socket.pipe(onward).pipe(socket);
    });
    const options = new URLSearchParams({ proxy: tunnel.url, 'tls.ca': cert.toString() });
    const gateway = await startGateway({
      mail: { smtp: `smtp://${smtp.username}:${smtp.password}@mail.test:${port}?${options}` },
    });
    const { email } = await gateway.addUser({ email: 'ana@example.com' });
    await gateway.send('/auth/password/forgot', { json: { email } });
    await waitFor(() => sessions.length > 0, 'the mail');
    expect(sessions).toEqual([secure]);
  });
});
