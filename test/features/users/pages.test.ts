import { readAlert, readHeading, openPage, press, startChromium } from '../../support/chromium.ts';
import { enrolApp } from '../../support/forms.ts';
import { PASSWORD, ROOT_KEY, startGateway } from '../../support/gateway.ts';
import { describeWith } from '../../support/programs.ts';

describeWith(['chromium'], 'the user pages, without JavaScript', () => {
  let gateway, root, page;
  beforeAll(async () => {
    gateway = await startGateway({
      roles: {
        clerk: { label: 'Clerk', permissions: ['orders.read'], defaultScope: 'branch' },
        viewer: { permissions: ['users.read'] },
      },
    });
    root = await gateway.signIn();
    page = await openPage(await startChromium(), gateway, '/auth/console', {
      username: 'root',
      password: ROOT_KEY,
    });
  });

  const open = (path) => page.goto(`${gateway.url}/auth/console${path}`);
  const rows = () => page.locator('tbody tr').allTextContents();
  const stored = async (id) => (await root.send(`/auth/admin/users/${id}`)).body.user;

  test('a user is created, edited, signed out, disabled and deleted', async () => {
    await root.post('/auth/admin/tenants', { id: 'east', name: 'East' });
    await open('/users/new');
    await page.check('[value=clerk]');
    await press(page, 'Create user', { name: 'Ana', username: 'ana', email: 'nonsense', password: PASSWORD });
    expect(await readAlert(page)).toBe('E-mail: Must be an e-mail address.');
    await press(page, 'Create user', { email: 'ana@example.com', password: PASSWORD });
    const id = new URL(page.url()).pathname.split('/').at(-1);
    await page.check('[value=viewer]');
    await page.selectOption('[name=tenant]', 'east');
    await press(page, 'Save changes', { email: '' });
    expect(await stored(id)).toMatchObject({ email: null, tenant: 'east', roles: ['clerk', 'viewer'] });

    const ana = { username: 'ana', password: 'a quite different one' };
    await press(page, 'Reset password');
    await press(page, 'Reset password', { password: ana.password });
    for (const [link, button] of [
      ['End Phone', 'End session'],
      ['End all sessions', 'End all sessions'],
      ['Reset second factors', 'Reset'],
      ['Disable', 'Disable'],
    ]) {
      const session = await gateway.signIn(ana, { device: { name: 'Phone' } });
      if (button === 'Reset') await enrolApp(gateway, session);
      await page.reload();
      await press(page, link);
      expect((await session.send('/')).status).toBe(200);
      await press(page, button);
      expect([link, (await session.send('/')).status]).toEqual([link, 401]);
    }
    await press(page, 'Enable');
    await press(page, 'Enable');
    await gateway.signIn(ana);
    await press(page, 'Delete');
    await press(page, 'Delete');
    expect([await readHeading(page), await stored(id)]).toEqual(['Users', undefined]);
  }, 60_000);

  test('saving changes nothing that was not touched', async () => {
    const attributes = { level: 3, remote: true, note: '</textarea> & "more"' };
    const scope = { type: 'branch', id: 7, label: 'Harbour' };
    const user = await gateway.addUser({ roles: ['viewer', 'clerk'], scope, attributes, name: 'Zoë' });
    await open(`/users/${user.id}`);
    await press(page, 'Save changes');
    expect([await page.getByRole('status').count(), await stored(user.id)]).toEqual([1, user]);

    const { id } = await gateway.addUser({ roles: ['clerk'] });
    await open(`/users/${id}`);
    await page.uncheck('[value=clerk]');
    await press(page, 'Save changes');
    expect(await stored(id)).toMatchObject({ roles: [], scope: null });
  });

  test('a form that was left open does not give back a role that was taken away meanwhile', async () => {
    const { id } = await gateway.addUser({ roles: ['admin'] });
    await open(`/users/${id}`);
    await root.post(`/auth/admin/users/${id}`, { roles: [] }, { method: 'PATCH' });
    await press(page, 'Save changes', { email: 'nonsense' });
    await press(page, 'Save changes', { email: 'late@example.com' });
    expect(await stored(id)).toMatchObject({ email: 'late@example.com', roles: [] });
  });

  test('users are searched a page at a time', async () => {
    for (let n = 0; n < 27; n++) await root.post('/auth/admin/users', { username: `crowd-${n}` });
    await open('/users');
    await press(page, 'Search', { search: 'crowd' });
    expect(await rows()).toHaveLength(25);
    await press(page, 'Next');
    expect(await rows()).toEqual([expect.stringContaining('crowd-25'), expect.stringContaining('crowd-26')]);
  });
});
