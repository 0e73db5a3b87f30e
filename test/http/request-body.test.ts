import { once } from 'node:events';
import { createServer } from 'node:http';
import { startGateway } from '../support/gateway.ts';
import { send } from '../support/http.ts';
import { atEnd } from '../support/programs.ts';

describe.each([
  ['JSON', '/auth/login', 'application/json', '{}'],
  ['a form', '/auth/sign-in', 'application/x-www-form-urlencoded', 'identifier=ada'],
])('a body that is %s', (_kind, path, type, body) => {
  let gateway;
  beforeAll(async () => {
    gateway = await startGateway();
  });
  const loggedErrors = ({ headers }) =>
    gateway.logs.filter(({ level, requestId }) => level === 'error' && requestId === headers['x-request-id']);

  test('gets 400 and logs no error if the client has compressed it wrongly', async () => {
    const reply = await gateway.send(path, {
      body,
      headers: { 'content-type': type, 'content-encoding': 'gzip' },
    });
    expect([reply.status, reply.error]).toEqual([400, 'BAD_REQUEST']);
    expect(loggedErrors(reply)).toEqual([]);
  });

  test('gets 500 and logs the cause if the host program has made it unreadable', async () => {
    const server = createServer((request, response) =>
      gateway.handleRequest(request.setEncoding('utf8'), response),
    );
    atEnd(() => server.close().closeAllConnections());
    await once(server.listen(0, '127.0.0.1'), 'listening');

    const url = `http://127.0.0.1:${server.address().port}`;
    const reply = await send(url, path, { body, headers: { 'content-type': type } });
    expect([reply.status, reply.error]).toEqual([500, 'INTERNAL_ERROR']);
    expect(loggedErrors(reply)).toMatchObject([{ cause: expect.stringContaining('encoding') }]);
  });
});

test('a small form with too many fields is told so, in its own language', async () => {
  const gateway = await startGateway();
  const post = (language) =>
    gateway.send('/auth/sign-in', {
      body: 'a=1&'.repeat(501),
      headers: {
        'content-type': 'application/x-www-form-urlencoded',
        accept: 'text/html',
        'accept-language': language,
      },
    });
  expect(await post('en')).toMatchObject({
    status: 413,
    text: expect.stringContaining('more than 500 fields'),
  });
  expect((await post('de')).text).toContain('mehr als 500 Felder');
});
