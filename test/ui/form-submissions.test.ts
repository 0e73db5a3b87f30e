// The rules by which a form runs once, at the level of HTTP.
import { join } from 'node:path';
import Sqlite from 'libsql';
import { Browser } from '../support/browser.ts';
import { connectDatabase, sweepOnce } from '../support/internals.ts';
import { enrolApp, navigate, postForm } from '../support/forms.ts';
import { MINUTE, PASSWORD, SECRET, startGateway } from '../support/gateway.ts';
import { POSTGRES_PROGRAMS, startPostgres } from '../support/postgres.ts';
import { describeWith } from '../support/programs.ts';
import { startRedis } from '../support/redis.ts';

const NEW_KEY = '/auth/account/api-keys/new';
let forms = 0;
const newForm = (fields) => ({ ...fields, formId: `form-${++forms}` });
const submit = (browser, path, fields, headers) =>
  postForm(browser, path, fields, { 'sec-fetch-mode': 'navigate', ...headers });
const keyOn = ({ text }) => /id="api-key"[^>]*>([^<]+)/.exec(text)?.[1];
const keysOf = async (browser) => (await browser.send('/auth/api-keys')).body.items;

describeWith([...POSTGRES_PROGRAMS, 'redis-server'], 'on two nodes with PostgreSQL', () => {
  test('a form that arrives many times at once runs once, and each request is redirected to its result', async () => {
    const [postgres, redis] = await Promise.all([startPostgres(), startRedis()]);
    const settings = { database: await postgres.createDatabase(), redis: { url: redis.url }, secret: SECRET };
    const nodes = [await startGateway(settings), await startGateway(settings)];
    const browser = await nodes[0].signIn(await nodes[0].addUser());
    const form = newForm({ name: 'Report' });
    const at = (index) => browser.copy(nodes[index % 2].url);
    const replies = await Promise.all([0, 1, 2, 3, 4, 5].map((index) => submit(at(index), NEW_KEY, form)));
    const pages = await Promise.all(
      replies.map(({ headers }, index) => navigate(at(index + 1), headers.location)),
    );
    expect([...new Set(pages.map(keyOn))]).toEqual([expect.any(String)]);
    expect(await keysOf(browser)).toHaveLength(1);
  });
});

test('the records of forms are swept after 15 minutes, and no sooner', async () => {
  const { url, clock, settings } = await startGateway();
  // A failed sign-in leaves two records: the submission, and the state of the page that shows the error.
  await submit(new Browser(url), '/auth/sign-in', newForm({ username: 'root', password: 'wrong' }));
  const database = await connectDatabase(settings);
  const leftAfter = async (time) => {
    clock.advance(time);
    await sweepOnce({ dataDir: settings.dataDir }, clock);
    return (await database.read((db) => db.selectFrom('form_states').selectAll().execute())).length;
  };
  expect([await leftAfter(14 * MINUTE), await leftAfter(MINUTE)]).toEqual([2, 0]);
});

describe('on one node', () => {
  let gateway, user, browser;
  beforeAll(async () => {
    gateway = await startGateway();
  });
  beforeEach(async () => {
    user = await gateway.addUser();
    browser = await gateway.signIn(user);
  });

  function inDatabase(work, { settings } = gateway) {
    const database = new Sqlite(join(settings.dataDir, 'gatehouse.db'));
    try {
      return work(database);
    } finally {
      database.close();
    }
  }

  test('a new key is shown once, only to the session that made it, and is stored sealed', async () => {
    const { location } = (await submit(browser, NEW_KEY, newForm({ name: 'Report' }))).headers;
    const rows = inDatabase((database) =>
      JSON.stringify(database.prepare('select * from form_states').all()),
    );
    expect(keyOn(await navigate(await gateway.signIn(user), location))).toBeUndefined();
    await browser.send(location, { method: 'HEAD' });
    const key = keyOn(await navigate(browser, location));
    expect([key, keyOn(await navigate(browser, location))]).toEqual([expect.any(String), undefined]);
    expect(rows).toContain('page/1');
    expect(rows + location + JSON.stringify(gateway.logs)).not.toContain(key);
  });

  test.each([
    ['two minutes', () => gateway.clock.advance(2 * MINUTE)],
    ['another form', () => submit(browser, '/auth/account/totp', newForm())],
  ])('the same form after %s neither runs nor shows its secret again', async (_what, between) => {
    const form = newForm({ name: 'Report' });
    await submit(browser, NEW_KEY, form);
    await between();
    const page = await navigate(browser, (await submit(browser, NEW_KEY, form)).headers.location);
    expect(page.text).toContain('had been sent before');
    expect(await keysOf(browser)).toHaveLength(1);
  });

  test('the same form with other values runs', async () => {
    const form = newForm({ name: 'One' });
    for (const name of ['One', 'Two']) await submit(browser, NEW_KEY, { ...form, name });
    expect(await keysOf(browser)).toHaveLength(2);
  });

  test("an app's own sign-in form, which has no id, is redirected too when it is refused", async () => {
    const anonymous = new Browser(gateway.url);
    const reply = await submit(anonymous, '/auth/sign-in', { username: user.username, password: 'my-typo' });
    const page = await navigate(anonymous, reply.headers.location);
    expect([reply.status, page.status, page.error]).toEqual([303, 401, 'INVALID_CREDENTIALS']);
    expect(page.text).toContain(`value="${user.username}"`);
  });

  test('the URL of a sign-in step, once opened, does not work in another browser', async () => {
    await enrolApp(gateway, browser);
    const form = newForm({ username: user.username, password: PASSWORD });
    const { location } = (await submit(new Browser(gateway.url), '/auth/sign-in', form)).headers;
    const ask = async (agent) => (await gateway.send(location, { headers: { 'user-agent': agent } })).status;
    expect([await ask('mine'), await ask('another'), await ask('mine')]).toEqual([200, 303, 200]);
  });

  test('past 5,000 anonymous records none is added, and signing in still works', async () => {
    const full = await startGateway();
    const count = () =>
      inDatabase((database) => database.prepare('select count(*) as n from form_states').get().n, full);
    inDatabase(
      (database) =>
        database.exec(`with recursive n(i) as (select 1 union all select i + 1 from n where i < 5000)
          insert into form_states select i, '', '', ${full.clock.now() + MINUTE} from n`),
      full,
    );
    const { username } = await full.addUser();
    const anonymous = new Browser(full.url);
    const refused = await submit(anonymous, '/auth/sign-in', newForm({ username, password: 'wrong' }));
    expect((await navigate(anonymous, refused.headers.location)).text).toContain('not right');
    await submit(anonymous, '/auth/sign-in', newForm({ username, password: PASSWORD }));
    expect([(await anonymous.send('/')).status, count()]).toEqual([200, 5000]);
  });

  test('a sign-in that cannot be recorded is not run, and still ends in a redirect', async () => {
    const broken = await startGateway();
    const { username } = await broken.addUser();
    inDatabase((database) => database.exec('drop table form_states'), broken);
    const reply = await submit(
      new Browser(broken.url),
      '/auth/sign-in',
      newForm({ username, password: PASSWORD }),
    );
    expect([reply.status, reply.cookies]).toEqual([303, []]);
    expect((await broken.send(reply.headers.location)).text).toContain('role="alert"');
  });
});
