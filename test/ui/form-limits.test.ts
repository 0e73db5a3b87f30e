// What the record of a form may cost, whom its outcome is given to, and when a form is not redirected.
import { join } from 'node:path';
import Sqlite from 'libsql';
import { Browser } from '../support/browser.ts';
import { serve, writeConfig } from '../support/cli.ts';
import { startUpstream } from '../support/http.ts';
import { enrolApp, navigate, postForm } from '../support/forms.ts';
import { MINUTE, PASSWORD, SECRET, startGateway } from '../support/gateway.ts';
import { describeWith, tempDir } from '../support/programs.ts';
import { startRedis } from '../support/redis.ts';
import { buildRelease, hasReleasedCommit, RELEASED_COMMIT } from '../support/released-build.ts';

let forms = 0;
const submit = (browser, path, fields, headers) =>
  postForm(
    browser,
    `/auth${path}`,
    { formId: `form-${++forms}`, ...fields },
    { accept: 'text/html', ...headers },
  );

function queryDatabase({ settings }, sql) {
  const database = new Sqlite(join(settings.dataDir, 'gatehouse.db'));
  try {
    return database.prepare(sql).all();
  } finally {
    database.close();
  }
}

test('a destination of over 12 KB is not stored for an anonymous client', async () => {
  const gateway = await startGateway();
  const { username } = await gateway.addUser();
  const next = `/${'ÿ'.repeat(2500)}`;
  const browser = new Browser(gateway.url);
  const reply = await submit(browser, '/forgot-password', { email: 'ana@example.com', next });
  await submit(browser, '/sign-in', { username, password: PASSWORD, next });
  const sizes = queryDatabase(gateway, 'select length(value) as size from form_states');
  expect(sizes).toHaveLength(3);
  expect(sizes.filter(({ size }) => size > 12 * 1024)).toEqual([]);
  expect((await navigate(browser, reply.headers.location)).text).toContain('value="ana@example.com"');
});

describe('the records of anonymous clients', () => {
  const countRecords = (gateway) => queryDatabase(gateway, 'select id from form_states').length;

  test('are limited to 200 for one network, which leaves room for other networks', async () => {
    const gateway = await startGateway({ trustedProxies: ['127.0.0.1'] });
    const browser = new Browser(gateway.url);
    const postFrom = (address) => submit(browser, '/sign-in', {}, { 'x-forwarded-for': address });
    for (let host = 1; host <= 110; host++) await postFrom(`2001:db8::${host}`);
    expect(countRecords(gateway)).toBe(200);
    expect((await postFrom('2001:db8:1::1')).headers.location).toContain('view=');
  });

  test('still take a wrong second-factor code when they are full, up to 50 records for one sign-in', async () => {
    const gateway = await startGateway();
    const user = await gateway.addUser();
    await enrolApp(gateway, await gateway.signIn(user));
    queryDatabase(
      gateway,
      `with recursive n(i) as (select 1 union all select i + 1 from n where i < 5000)
        insert into form_states select i, 'network:' || i, '', ${gateway.clock.now() + MINUTE} from n returning id`,
    );
    const browser = new Browser(gateway.url);
    const follow = async (reply) => navigate(browser, (await reply).headers.location);
    const step = await follow(submit(browser, '/sign-in', { username: user.username, password: PASSWORD }));
    const challenge = /name="challenge" value="([^"]+)"/.exec(step.text)[1];
    const guess = (fields) =>
      submit(browser, '/sign-in/second-factor', { challenge, code: '000000', ...fields });
    const again = await follow(guess());
    expect([again.error, again.text]).toEqual(['INVALID_CODE', expect.stringContaining(challenge)]);

    expect((await guess({ challenge: 'forged' })).headers.location).not.toContain('view=');
    for (let count = 0; count < 60; count++) await guess();
    expect(countRecords(gateway)).toBe(5000 + 1 + 50);
  });
});

describe("a copy of a session's form", () => {
  test('is told that nothing was done if another session posts it, and is shown no secret', async () => {
    const gateway = await startGateway();
    const [owner, other] = [
      await gateway.signIn(await gateway.addUser()),
      await gateway.signIn(await gateway.addUser()),
    ];
    const send = async (browser) => {
      const { headers } = await submit(browser, '/account/api-keys/new', { name: 'Report', formId: 'same' });
      return (await navigate(browser, headers.location)).text;
    };
    await send(owner);
    const page = await send(other);
    expect([page.includes('id="api-key"'), page.includes('had been sent before')]).toEqual([false, true]);
    expect(await send(owner)).toContain('id="api-key"');
  });

  test('gets the first result, which deletes the cookies, if the first click ended the session', async () => {
    const gateway = await startGateway();
    const browser = await gateway.signIn(await gateway.addUser());
    const send = () => submit(browser.copy(), '/account/sessions/end', { formId: 'same' });
    const [first, second] = [await send(), await send()];
    expect(first.cookies).not.toEqual([]);
    expect([second.headers.location, second.cookies]).toEqual([first.headers.location, first.cookies]);
  });
});

test('a program that accepts HTML and sends no form id gets the status of a wrong password', async () => {
  const gateway = await startGateway();
  const fields = { username: (await gateway.addUser()).username, password: 'not the right one' };
  const reply = await postForm(new Browser(gateway.url), '/auth/sign-in', fields, {
    accept: 'text/html, */*',
  });
  expect([reply.status, reply.error]).toEqual([401, 'INVALID_CREDENTIALS']);
});

const missing = hasReleasedCommit() ? [] : [`commit ${RELEASED_COMMIT} in the git history`];

describeWith(['redis-server', 'git', 'tar', ...missing], 'beside a node of version 0.1.0', () => {
  test('an error or a next step is shown in the response to the form, since that node has no such pages', async () => {
    const settings = {
      dataDir: join(tempDir(), 'data'),
      secret: SECRET,
      redis: (await startRedis()).url,
      upstreams: { app: { url: (await startUpstream()).url } },
      routes: [{ path: '/', upstream: 'app' }],
    };
    const oldNode = await serve(await writeConfig(settings), { command: buildRelease() });
    const user = await oldNode.addUser();
    const browser = await oldNode.signIn(user);
    await browser.send('/');
    const { url } = await serve(await writeConfig(settings));

    const refused = await submit(new Browser(url), '/sign-in', {
      username: user.username,
      password: 'wrong',
    });
    const created = await submit(browser.copy(url), '/account/api-keys/new', { name: 'Report' });
    expect([refused.status, created.status]).toEqual([401, 200]);
    expect(created.text).toContain('id="api-key"');
  }, 120_000);
});
