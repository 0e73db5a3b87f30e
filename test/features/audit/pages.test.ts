import { text } from 'node:stream/consumers';
import { readAlert, openPage, press, startChromium } from '../../support/chromium.ts';
import { ROOT_KEY, startGateway } from '../../support/gateway.ts';
import { describeWith } from '../../support/programs.ts';

describeWith(['chromium'], 'the audit page, without JavaScript', () => {
  let gateway, root, page;
  beforeAll(async () => {
    gateway = await startGateway();
    root = await gateway.signIn();
    page = await openPage(await startChromium(), gateway, '/auth/console', {
      username: 'root',
      password: ROOT_KEY,
    });
  });

  const open = (path) => page.goto(`${gateway.url}/auth/console${path}`);
  const rows = () => page.locator('tbody tr').allTextContents();

  test('the audit log is charted, filtered and downloaded', async () => {
    const { username } = await gateway.addUser();
    for (const password of ['wrong', 'again'])
      await gateway.send('/auth/login', { json: { username, password } });
    await open('/audit?range=week');
    const totalOf = async (type) => (await root.send(`/auth/admin/audit?type=${type}`)).body.summary.total;
    expect(await page.getAttribute('.chart', 'aria-label')).toBe(
      `Over time: ${await totalOf('login_success')} sign-ins, ${await totalOf('login_failed')} failures`,
    );
    await page.selectOption('[name=type]', 'Failed sign-ins');
    await press(page, 'Filter', { search: username });
    expect(await rows()).toEqual(Array(2).fill(expect.stringContaining(`Sign-in failed for ${username}`)));

    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByText('Download CSV').click(),
    ]);
    expect((await text(await download.createReadStream())).trim().split('\n')).toHaveLength(3);

    await press(page, 'Filter', { from: '2030-01-02', to: '2030-01-01' });
    expect(await readAlert(page)).toBe('To: Must not be before from.');
  });
});
