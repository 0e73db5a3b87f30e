import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { startGateway } from './gateway.ts';

export const [TEXT, NUMBER] = [expect.any(String), expect.any(Number)];
export const JWT = expect.stringMatching(/^eyJ[\w-]+\.[\w-]+\.[\w-]+$/);

/** The settings in `config/NAME.yaml`, without `listen` and `upstreams`. */
export function exampleSettings(name) {
  const file = new URL(`../../config/${name}.yaml`, import.meta.url);
  const settings = parse(readFileSync(file, 'utf8'));
  delete settings.listen;
  delete settings.upstreams;
  return settings;
}

/** A gateway with a dialect's example config. `post` and `get` take paths below `base`. */
export async function startDialect(name, base, overrides = {}, options = {}) {
  const gateway = await startGateway({ ...exampleSettings(name), ...overrides }, options);
  const headersOf = (token) => (token ? { authorization: `Bearer ${token}` } : {});
  return {
    ...gateway,
    post: (path, json = {}, token) => gateway.send(base + path, { json, headers: headersOf(token) }),
    get: (path, token) => gateway.send(base + path, { headers: headersOf(token) }),
    proxied: (token, path = '/app') => gateway.send(path, { headers: headersOf(token) }),
  };
}

/** Compares the status and the whole body. */
export function expectReply(reply, status, body) {
  expect({ status: reply.status, type: reply.headers['content-type'], body: reply.body }).toEqual({
    status,
    type: 'application/json; charset=utf-8',
    body,
  });
}

/** Bodies that cannot be read, and too many wrong sign-ins, are answered in `envelope` too. */
export async function expectEnvelopeOnBadInput(gateway, path, wrongSignIn, envelope) {
  const headers = { 'content-type': 'application/json' };
  expectReply(await gateway.send(path, { body: '{"a":', headers }), 400, envelope);
  expectReply(await gateway.send(path, { json: { a: 'x'.repeat(70_000) } }), 413, envelope);
  for (let tries = 0; tries < 5; tries++)
    expect((await gateway.send(path, { json: wrongSignIn })).status).toBe(401);
  const throttled = await gateway.send(path, { json: wrongSignIn });
  expectReply(throttled, 429, envelope);
  expect(throttled.headers['retry-after']).toMatch(/^\d+$/);
}
