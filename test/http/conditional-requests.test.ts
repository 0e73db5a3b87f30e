import { startGateway } from '../support/gateway.ts';

let gateway, root;
beforeAll(async () => {
  gateway = await startGateway();
  root = await gateway.signIn();
});

let count = 0;

describe.each([
  ['user', () => ({ username: `edited-${++count}` })],
  ['tenant', () => ({ name: 'North' })],
])('a %s', (kind, fields) => {
  async function create() {
    const { body, headers } = await root.post(`/auth/admin/${kind}s`, fields());
    const path = `/auth/admin/${kind}s/${body[kind].id}`;
    return {
      etag: headers.etag,
      read: () => root.send(path),
      rename: (name, tag) =>
        root.send(path, { method: 'PATCH', json: { name }, headers: tag ? { 'if-match': tag } : {} }),
      remove: (tag) => root.send(path, { method: 'DELETE', headers: { 'if-match': tag } }),
    };
  }

  test('is changed and deleted only with its current ETag', async () => {
    const { etag, read, rename, remove } = await create();
    expect(etag).toMatch(/^"[\w-]+"$/);
    expect((await read()).headers.etag).toBe(etag);
    const renamed = await rename('First', etag);
    expect(renamed.status).toBe(200);

    for (const stale of [
      await rename('Second', etag),
      await remove(etag),
      await rename('Second', '"nonsense'),
    ])
      expect([stale.status, stale.error]).toEqual([412, 'PRECONDITION_FAILED']);
    const current = await read();
    expect([current.body[kind].name, current.headers.etag]).toEqual(['First', renamed.headers.etag]);
    expect((await remove(current.headers.etag)).status).toBe(200);
  });

  test.each([
    ['no If-Match', () => undefined],
    ['*', () => '*'],
    ['a list that holds the ETag', (etag) => `"other", ${etag}`],
    ['the ETag as a compressing proxy weakens it', (etag) => `W/${etag}`],
  ])('is changed with %s', async (_, header) => {
    const { etag, rename } = await create();
    expect((await rename('Changed', header(etag))).status).toBe(200);
  });

  test('accepts only one of two changes that are based on the same ETag', async () => {
    const { etag, rename } = await create();
    const replies = await Promise.all([rename('One', etag), rename('Other', etag)]);
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 412]);
  });
});

test('a user’s ETag stays the same when they sign in and out', async () => {
  const user = await gateway.addUser();
  const etag = async () => (await root.send(`/auth/admin/users/${user.id}`)).headers.etag;
  const before = await etag();
  await (await gateway.signIn(user)).post('/auth/logout', { everywhere: true });
  expect(await etag()).toBe(before);
});
