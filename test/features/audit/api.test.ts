import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import { party, times } from '../../support/audit.ts';
import { gatehouse, writeConfig } from '../../support/cli.ts';
import { MINUTE, startGateway } from '../../support/gateway.ts';
import { open } from '../../support/http.ts';
import { connectDatabase, seedEvents } from '../../support/internals.ts';
import { describeDatabases } from '../../support/postgres.ts';
import { tempDir } from '../../support/programs.ts';

const roles = {
  auditor: { permissions: ['audit.read', 'audit.export'] },
  reader: { permissions: ['audit.read'] },
};
const rowsOf = ({ text }) => parse(text, { bom: true, columns: true });

describeDatabases('the audit API', (database) => {
  let gateway, root;
  const search = async (query, browser = root) => (await browser.send(`/auth/admin/audit?${query}`)).body;

  beforeAll(async () => {
    gateway = await startGateway({ ...(await database()), roles });
    root = await gateway.signIn();
  });

  test('shows sign-ins and failures, with address and user agent, and no secret', async () => {
    const user = await gateway.addUser({ name: 'Ana García', email: 'ana@example.com' });
    const headers = { 'user-agent': 'Probe/1' };
    await gateway.send('/auth/login', { json: { username: user.username, password: 'not it' }, headers });
    await gateway.signIn(user);

    const found = await search(`targetId=${user.id}`);
    expect(found.items.map(({ description }) => description)).toEqual([
      'Ana García signed in',
      'Sign-in failed for Ana García: wrong secret',
      'Ana García was created by Administrator',
    ]);
    const at = new Date(gateway.clock.now()).toISOString();
    const { id, number, username, email, name } = user;
    expect(found.items[1]).toMatchObject({ at, address: '127.0.0.1', userAgent: 'Probe/1', actor: null });
    expect(found.items[1].target).toEqual({ id, number, username, email, name });
    expect(found).toMatchObject({ total: 3, page: 1, pageSize: 25, summary: { total: 3, lastEventAt: at } });
    expect(found.summary.types).toContainEqual({ type: 'login_failed', count: 1 });
    expect(JSON.stringify(found)).not.toMatch(/not it|\$2b\$/);

    const totals = { 'search=garcia': 3, 'search=ANA@example.com+login_f': 1, 'search=%25': 0, 'type=x': 0 };
    for (const [query, total] of Object.entries(totals)) expect((await search(query)).total).toBe(total);
    expect((await search(`actorId=${id}&from=${at.slice(0, 10)}&to=${at.slice(0, 10)}&type=`)).total).toBe(1);
  });

  test.each([
    ['from=yesterday', 'from'],
    ['to=2026-02-30', 'to'],
    ['to=2026-02-03T25:00', 'to'],
    ['from=2026-03-02&to=2026-03-01', 'to'],
    ['search=%00', 'search'],
    ['type=a&type=b', 'type'],
  ])('refuses %s', async (query, field) => {
    for (const path of ['audit', 'audit.csv']) {
      const { status, body } = await root.send(`/auth/admin/${path}?${query}`);
      expect([status, body.errors[0].field]).toEqual([400, field]);
    }
  });

  test('needs a permission to read and another to export', async () => {
    const reader = await gateway.signIn(await gateway.addUser({ roles: ['reader'] }));
    const plain = await gateway.signIn(await gateway.addUser());
    const statuses = async (who) => [
      (await who.send('/auth/admin/audit')).status,
      (await who.send('/auth/admin/audit.csv')).status,
      (await who.send('/auth/actions', { json: {} })).status,
    ];
    expect(await statuses(gateway)).toEqual([401, 401, 401]);
    expect(await statuses(plain)).toEqual([403, 403, 200]);
    expect(await statuses(reader)).toEqual([200, 403, 200]);
  });

  test("keeps a tenant's administrator to that tenant", async () => {
    const outsider = await gateway.addUser({ tenant: 'south' });
    const auditor = await gateway.signIn(await gateway.addUser({ tenant: 'north', roles: ['auditor'] }));
    expect(await search('tenant=south&type=user_created', auditor)).toMatchObject({
      items: [{ tenant: 'north' }],
      summary: { total: 1 },
    });
    for (const query of [`targetId=${outsider.id}`, `search=${outsider.username}`]) {
      expect((await search(query, auditor)).summary).toEqual({ total: 0, lastEventAt: null, types: [] });
    }
    const rows = rowsOf(await auditor.send('/auth/admin/audit.csv'));
    expect(new Set(rows.map(({ tenant }) => tenant))).toEqual(new Set(['north']));
  });

  test('records UI actions, truncated to the length limit', async () => {
    const user = await gateway.addUser({ name: 'Bo' });
    const browser = await gateway.signIn(user);
    await browser.post('/auth/actions', { label: '😀'.repeat(200), path: '/'.repeat(300) });
    await browser.post('/auth/actions', { action: 'view', label: 'Two\r\nlines\0', path: '/orders' });
    const { items } = await search(`type=ui_action&actorId=${user.id}`);
    expect(items[0].description).toBe('UI action by Bo: view Two lines at /orders');
    expect(items[1].details).toEqual({ action: 'click', label: '😀'.repeat(120), path: '/'.repeat(240) });
  });

  test('exports a CSV that is safe to open, renews cookies, and audits the export', async () => {
    const user = await gateway.addUser({ name: '=Zoë("a,b");@测试' });
    gateway.clock.advance(6 * MINUTE);
    const target = `/auth/admin/audit.csv?targetId=${user.id}`;
    const reply = await root.send(target);
    expect(reply.headers['content-type']).toBe('text/csv; charset=utf-8');
    expect(reply.headers['content-disposition']).toMatch(/^attachment; filename="audit-[\d-]{10}\.csv"$/);
    expect(reply.cookies).toHaveLength(2);
    expect(reply.text).toMatch(/^\uFEFFid,at,type,.*\r\n.*\r\n$/);
    expect(rowsOf(reply)).toMatchObject([{ type: 'user_created', target: `'=Zoë("a,b");'@测试` }]);

    expect((await root.send(target, { method: 'HEAD' })).status).toBe(200);
    expect((await search('type=audit_exported&actorId=root')).items).toMatchObject([
      { details: { filter: { targetId: user.id } } },
    ]);
  });

  test('the command line exports filtered CSV or JSON beside a running gateway', async () => {
    const { file: config } = await writeConfig({ ...gateway.settings, listen: undefined });
    const run = (args) => gatehouse([...args, '--config', config]);
    const user = await gateway.addUser({ name: 'Zoë' });
    await gateway.tokens(user);

    const csv = await run(['audit', 'export', '--target-id', user.id, '--type', 'login_success']);
    expect(parse(csv.stdout, { bom: true, columns: true })).toMatchObject([{ description: 'Zoë signed in' }]);

    const file = join(tempDir(), 'events');
    expect((await run(['audit', 'export', file, '--json', '--search', 'exported'])).code).toBe(0);
    expect(
      JSON.parse(readFileSync(file, 'utf8'))
        .slice(0, 2)
        .map(({ details }) => details.filter),
    ).toEqual([{ search: 'exported' }, { targetId: user.id, type: 'login_success' }]);
    expect(await run(['audit', 'export', '--from', '03/04/2026'])).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining('from: Must be a date'),
    });
  }, 30_000);

  describe('an export larger than the network buffers', () => {
    let large, store;
    beforeAll(async () => {
      large = await startGateway(await database());
      store = await connectDatabase(large.settings);
      const details = { filler: 'x'.repeat(8000) };
      await seedEvents(
        store,
        times(4000, (n) => ({ type: 'logout', actor: party(n), details })),
      );
    }, 60_000);

    async function begin() {
      const browser = await large.signIn();
      const request = open(large.url, '/auth/admin/audit.csv', { headers: { cookie: browser.cookie } });
      const [response] = await once(request.end(), 'response');
      expect(response.statusCode).toBe(200);
      return { browser, response };
    }

    test('is aborted when its session ends', async () => {
      const { browser, response } = await begin();

      await browser.post('/auth/logout');
      await expect(buffer(response)).rejects.toMatchObject({ code: 'ECONNRESET' });
    });

    test('waits for its reader, and breaks the connection when the database fails', async () => {
      const { browser, response } = await begin();
      // These requests take enough turns of the event loop for an export without backpressure to finish.
      for (let turn = 0; turn < 40; turn++) expect((await browser.send('/')).status).toBe(200);
      await store.write((tx) => tx.schema.alterTable('audit_events').renameTo('elsewhere').execute());
      await expect(buffer(response)).rejects.toMatchObject({ code: 'ECONNRESET' });
      expect((await browser.send('/auth/admin/audit.csv')).error).toBe('INTERNAL_ERROR');
    });
  });
});
