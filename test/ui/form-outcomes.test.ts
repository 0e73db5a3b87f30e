// What the forms store and say, in a browser without script.
import { alertOf, echoedHeaders, headingOf, openTab, press } from '../support/chromium.ts';
import { startChromium, submitSignIn } from '../support/chromium.ts';
import { nextAppCode, postForm } from '../support/forms.ts';
import { bearer, MINUTE, PASSWORD, startGateway } from '../support/gateway.ts';
import { otherThan, startSmtp } from '../support/mail.ts';
import { describeWith, waitFor } from '../support/programs.ts';

describeWith(['chromium'], 'the forms', () => {
  let chromium, gateway, smtp, root;
  beforeAll(async () => {
    [chromium, smtp] = await Promise.all([startChromium(), startSmtp()]);
    gateway = await startGateway({
      mail: { smtp: smtp.url },
      roles: {
        clerk: { label: 'Clerk', permissions: ['orders.read', 'orders.write'] },
        seller: { label: 'Seller' },
        manager: { permissions: ['users.manage'] },
        support: { grantedBy: ['admin'] },
        watched: {},
      },
      signIn: { registration: { roles: [] }, verifyNewDevices: ['watched'] },
    });
  });
  beforeEach(async () => {
    root = await gateway.signIn();
    smtp.refuses = false;
    smtp.mails.length = 0;
  });

  async function open(path, fields) {
    const page = await openTab(chromium, { javaScriptEnabled: false });
    await page.goto(`${gateway.url}/auth${path}`);
    if (fields) await submitSignIn(page, (await gateway.addUser(fields)).username, PASSWORD);
    return page;
  }

  const asAdmin = (path) => open(`/console${path}`, { roles: ['admin'] });
  const stored = async (id) => (await root.send(`/auth/admin/users/${id}`)).body.user;
  const patch = (path, change) => root.post(`/auth/admin/${path}`, change, { method: 'PATCH' });
  const addTenant = async (name) => (await root.post('/auth/admin/tenants', { name })).body.tenant;
  const nextCode = async () => (await waitFor(() => smtp.mails.shift(), 'a mail')).code;
  const changes = (page) => page.locator('#changes td').allTextContents();

  test('an edit of a user who has changed meanwhile shows the changes, and then keeps both', async () => {
    const { id } = await gateway.addUser({ roles: ['clerk'], name: 'Ana', attributes: { level: 3 } });
    const page = await asAdmin(`/users/${id}`);
    await patch(`users/${id}`, { roles: [], name: 'Anna', attributes: {} });
    await page.check('[value=seller]');
    await press(page, 'Save changes', { email: 'ana@example.com' });
    expect(await alertOf(page)).toContain('Nothing was saved');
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

  test('an edit of a tenant that has been renamed meanwhile shows the new name', async () => {
    const { id } = await addTenant('Old');
    const page = await asAdmin(`/tenants/edit?id=${id}`);
    await patch(`tenants/${id}`, { name: 'Theirs' });
    await press(page, 'Save changes', { name: 'Mine' });
    expect([await changes(page), await headingOf(page)]).toEqual([['Name', 'Old', 'Theirs'], 'Theirs']);
    await press(page, 'Save changes');
    expect(await headingOf(page)).toBe('Mine');
  });

  test('a role that the administrator may not give or take cannot be changed, and stays', async () => {
    const { id, username } = await gateway.addUser({ roles: ['support', 'manager', 'seller'] });
    const page = await open(`/console/users/${id}`);
    await submitSignIn(page, username, PASSWORD);
    expect(await page.isDisabled('[type=checkbox][value=support]')).toBe(true);
    await page.uncheck('[value=seller]');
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
    expect([await alertOf(page), (await stored(id)).tenant]).toEqual([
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

  test('a limited API key needs a permission, and the next page says what a key may do', async () => {
    const page = await open('/account/api-keys/new', { roles: ['clerk'] });
    await page.check('[value=limited]');
    await press(page, 'Create key', { name: 'Report' });
    expect(await alertOf(page)).toContain('Tick at least one');
    await page.check('[value="orders.read"]');
    await press(page, 'Create key');
    expect(await page.textContent('main')).toContain('It is limited to orders.read.');
    const key = await page.textContent('#api-key');
    await page.reload();
    expect(await headingOf(page)).toBe('Your API key is not shown again');
    expect((await gateway.send('/auth/me', bearer(key))).body.user.permissions).toEqual(['orders.read']);

    await page.goto(`${gateway.url}/auth/account/api-keys/new`);
    await press(page, 'Create key', { name: 'Everything' });
    expect(await page.textContent('main')).toContain('It has all your permissions');
  });

  test('a scanned secret still works after signing in again halfway through enrolling', async () => {
    const page = await open('/account/totp', {});
    await press(page, 'Show the QR code');
    const secret = await page.textContent('#totp-secret');
    gateway.clock.advance(11 * MINUTE);
    await press(page, 'Turn on', { code: nextAppCode(gateway, secret) });
    await press(page, 'Sign in', { password: PASSWORD });
    await press(page, 'Turn on', { code: nextAppCode(gateway, secret) });
    expect(await headingOf(page)).toBe('Save your recovery codes');
  });

  test('an invitation names its tenant, and is kept across the sign-in pages', async () => {
    const { id, joinToken } = await addTenant('North & Co');
    const page = await open(`/sign-up?joinToken=${joinToken}`);
    await press(page, 'Sign in');
    await submitSignIn(page, 'nobody', 'wrong');
    await press(page, 'Forgot it?');
    await press(page, 'Back to sign-in');
    await press(page, 'Create an account');
    expect(await page.textContent('header')).toContain('You are invited to join North & Co.');
    await press(page, 'Create account', { username: 'invitee', password: PASSWORD });
    expect((await echoedHeaders(page))['x-user-tenant']).toBe(id);
    expect((await gateway.send('/auth/sign-up?joinToken=made-up')).text).toContain('invitation is not valid');
  });

  test('the page of a device code says when it is used up or could not be mailed, and sends a new one', async () => {
    const user = await gateway.addUser({ email: 'watched@example.com', roles: ['watched'] });
    const page = await open('/sign-in');
    smtp.refuses = true;
    await submitSignIn(page, user.username, PASSWORD);
    expect([await headingOf(page), await alertOf(page)]).toEqual(['Sign in', expect.stringMatching(/mail/i)]);
    const json = { username: user.username, password: PASSWORD };
    expect(await gateway.send('/auth/login', { json })).toMatchObject({
      status: 503,
      error: 'MAIL_UNAVAILABLE',
    });

    smtp.refuses = false;
    await submitSignIn(page, user.username, PASSWORD);
    const code = otherThan(await nextCode());
    for (let times = 0; times < 5; times++) await press(page, 'Verify', { code });
    await page.reload();
    expect(await page.textContent('header')).toContain('The code is used up');

    smtp.refuses = true;
    await press(page, 'Send a new code');
    expect([await headingOf(page), await alertOf(page)]).toEqual([
      'You need a new code',
      expect.stringMatching(/mail/i),
    ]);
    smtp.refuses = false;
    await press(page, 'Send a new code');
    await press(page, 'Verify', { code: await nextCode() });
    expect((await echoedHeaders(page))['x-user-id']).toBe(user.id);
  });

  test.each([
    ['its password is reset', ({ id }) => patch(`users/${id}`, { password: 'a quite different one' })],
    ['half an hour has passed', () => gateway.clock.advance(30 * MINUTE)],
  ])('a sign-in is sent no new device code once %s', async (what, spoil) => {
    const page = await open('/sign-in');
    const user = await gateway.addUser({ email: `late-${what.length}@example.com`, roles: ['watched'] });
    await submitSignIn(page, user.username, PASSWORD);
    await nextCode();
    await spoil(user);
    await press(page, 'Send a new code');
    expect([await headingOf(page), smtp.mails]).toEqual(['Sign in', []]);
  });

  test('a reset reports a used-up code with the same message for a known and an unknown address', async () => {
    const { email: known } = await gateway.addUser({ email: 'known@example.com' });
    const texts = [];
    for (const email of [known, 'unknown@example.com']) {
      const page = await open('/forgot-password');
      await press(page, 'Send a code', { email });
      const code = email === known ? otherThan(await nextCode()) : '000000';
      for (let times = 0; times < 5; times++)
        await press(page, 'Change password', { code, newPassword: PASSWORD });
      const usedUp = await page.textContent('main');
      await press(page, 'Send a new code');
      texts.push([usedUp, await page.textContent('main')]);
    }
    expect(texts[0]).toEqual([
      expect.stringContaining('used up'),
      expect.stringContaining('asked for a new code'),
    ]);
    expect(texts[1]).toEqual(texts[0]);
    await nextCode();
  });

  test('a reset that revokes the keys of an unverified address says so', async () => {
    const email = 'squatted@example.com';
    await gateway.send('/auth/register', { json: { email, username: 'squatter', password: PASSWORD } });
    await (await gateway.signIn({ username: 'squatter' })).post('/auth/api-keys', { name: 'left behind' });
    const page = await open('/forgot-password');
    await press(page, 'Send a code', { email });
    await press(page, 'Change password', { code: await nextCode(), newPassword: 'a quite different one' });
    expect(await page.getByRole('status').textContent()).toContain('API keys are revoked');
  });
});
