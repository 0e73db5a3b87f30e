import { readAlert, openPage, press, startChromium, submitSignIn } from '../../support/chromium.ts';
import { postForm } from '../../support/forms.ts';
import { PASSWORD, startGateway } from '../../support/gateway.ts';
import { describeWith } from '../../support/programs.ts';

describeWith(['chromium'], 'the user forms, without JavaScript', () => {
  let chromium, gateway, root;
  beforeAll(async () => {
    chromium = await startChromium();
    gateway = await startGateway({
      roles: {
        clerk: { label: 'Clerk', permissions: ['orders.read', 'orders.write'] },
        seller: { label: 'Seller' },
        manager: { permissions: ['users.manage'] },
        support: { grantedBy: ['admin'] },
      },
    });
  });
  beforeEach(async () => {
    root = await gateway.signIn();
  });

  const open = (path, user?) => openPage(chromium, gateway, `/auth${path}`, user);
  const asAdmin = async (path) => open(`/console${path}`, await gateway.addUser({ roles: ['admin'] }));
  const stored = async (id) => (await root.send(`/auth/admin/users/${id}`)).body.user;
  const patch = (path, change) => root.post(`/auth/admin/${path}`, change, { method: 'PATCH' });
  const addTenant = async (name) => (await root.post('/auth/admin/tenants', { name })).body.tenant;
  const changes = (page) => page.locator('#changes td').allTextContents();

  test("the list of changes names a built-in role in the administrator's language", async () => {
    const { id } = await gateway.addUser();
    const page = await open(`/console/users/${id}`, await gateway.addUser({ roles: ['admin'] }));
    await patch(`users/${id}`, { roles: ['admin'] });
    await page.context().addCookies([{ name: 'gatehouse.lang', value: 'fr', url: gateway.url }]);
    await press(page, 'Save changes');
    expect(await changes(page)).toContain('Administrateur');
  });

  test('an edit of a user who has changed meanwhile shows the changes, and then keeps both', async () => {
    const { id } = await gateway.addUser({ roles: ['clerk'], name: 'Ana', attributes: { level: 3 } });
    const page = await asAdmin(`/users/${id}`);
    await patch(`users/${id}`, { roles: [], name: 'Anna', attributes: {} });
    await page.check('[value=seller]');
    await press(page, 'Save changes', { email: 'ana@example.com' });
    expect(await readAlert(page)).toContain('Nothing was saved');
    expect(await changes(page)).toEqual([
      ...['Name', 'Ana', 'Anna'],
      ...['Attributes', expect.stringContaining('level'), 'None'],
      ...['Roles', 'Clerk', 'None'],
    ]);
    expect(await stored(id)).toMatchObject({ roles: [], email: null });
    await press(page, 'Save changes');
    const { roles, name, email, attributes } = await stored(id);
    expect([roles, name, email, attributes]).toEqual([['seller'], 'Anna', 'ana@example.com', {}]);
  });

  test('a role that the administrator may not give or take cannot be changed, and stays', async () => {
    const { id, username } = await gateway.addUser({ roles: ['support', 'manager', 'seller'] });
    const page = await open(`/console/users/${id}`);
    await submitSignIn(page, username, PASSWORD);
    expect(await page.isDisabled('[type=checkbox][value=support]')).toBe(true);
    await page.uncheck('[value=seller]');
    await press(page, 'Save changes');
    await page.check('[name=ownRights]');
    await press(page, 'Save changes');
    expect((await stored(id)).roles).toEqual(['support', 'manager']);
    await page.goto(`${gateway.url}/auth/console/users/new`);
    expect(await page.locator('[value=support]').count()).toBe(0);
  });

  test('a new user whose name was taken is not made without the password that was typed', async () => {
    const { username } = await gateway.addUser();
    const page = await asAdmin('/users/new');
    await press(page, 'Create user', { username, password: PASSWORD });
    expect(await page.getAttribute('[name=password]', 'required')).toBe('');
    expect(await page.textContent('#password-hint')).toContain('Enter it again');
    const blank = await postForm(root, '/auth/console/users/new', {
      username: 'free',
      passwordExpected: '1',
    });
    expect(blank.status).toBe(400);
    await press(page, 'Create user', { username: 'free', password: PASSWORD });
    await gateway.signIn({ username: 'free' });
  });

  test('a tenant is chosen from a list, and a posted name makes no second one', async () => {
    const tenant = await addTenant('Harbour');
    const [picked, named] = [await gateway.addUser(), await gateway.addUser()];
    const page = await asAdmin(`/users/${picked.id}`);
    await page.selectOption('[name=tenant]', { label: `Harbour (${tenant.id})` });
    await press(page, 'Save changes');
    const post = (name) => postForm(root, `/auth/console/users/${named.id}`, { tenant: name });
    expect([(await post('Harbor')).status, (await post('harbour')).status]).toEqual([400, 303]);
    expect([(await stored(picked.id)).tenant, (await stored(named.id)).tenant]).toEqual([
      tenant.id,
      tenant.id,
    ]);
    expect((await root.send('/auth/admin/tenants?search=harbo')).body.total).toBe(1);
  });

  test("taking a tenant's administrator out of the tenant must be confirmed, and a clerk need not", async () => {
    const { id } = await gateway.addUser({ tenant: 'north', roles: ['manager'] });
    const page = await asAdmin(`/users/${id}`);
    await page.selectOption('[name=tenant]', 'None');
    for (let times = 0; times < 2; times++) await press(page, 'Save changes');
    expect([await readAlert(page), (await stored(id)).tenant]).toEqual([
      expect.stringContaining('every tenant'),
      'north',
    ]);
    await page.check('[name=confirmation]');
    await press(page, 'Save changes');
    expect((await stored(id)).tenant).toBeNull();

    const clerk = await gateway.addUser({ tenant: 'north', roles: ['clerk'] });
    await page.goto(`${gateway.url}/auth/console/users/${clerk.id}`);
    await page.selectOption('[name=tenant]', 'None');
    await press(page, 'Save changes');
    expect((await stored(clerk.id)).tenant).toBeNull();
  });
});
