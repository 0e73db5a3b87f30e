import {
  readAlert,
  echoedHeaders,
  openPage,
  press,
  startChromium,
  submitSignIn,
} from '../../support/chromium.ts';
import { PASSWORD, startGateway } from '../../support/gateway.ts';
import { describeWith } from '../../support/programs.ts';

describeWith(['chromium'], 'the registration page, without JavaScript', () => {
  let chromium, gateway, root;
  beforeAll(async () => {
    chromium = await startChromium();
    gateway = await startGateway({
      roles: { buyer: {}, seller: { label: 'Seller' } },
      signIn: { registration: { roles: ['buyer', 'seller'] } },
    });
  });
  beforeEach(async () => {
    root = await gateway.signIn();
  });

  const open = (path, user?) => openPage(chromium, gateway, `/auth${path}`, user);
  const addTenant = async (name) => (await root.post('/auth/admin/tenants', { name })).body.tenant;
  const DESTINATION = '/app?a=1&b=x%26y';

  async function expectArrival(page, headers) {
    expect(page.url()).toBe(gateway.url + DESTINATION);
    expect(await echoedHeaders(page)).toMatchObject(headers);
  }

  test('a new user registers into a tenant, and keeps what they typed after a mistake', async () => {
    const { tenant } = (await (await gateway.signIn()).post('/auth/admin/tenants', { name: 'North' })).body;
    const page = await openPage(chromium, gateway, DESTINATION);
    await press(page, 'Create an account');
    await page.selectOption('[name=role]', 'Seller');
    await page.click('summary');
    await press(page, 'Create account', {
      email: 'new@example.com',
      joinToken: tenant.joinToken,
      password: 'short',
    });
    expect(await readAlert(page)).toMatch(/^Password: .*8/);
    await press(page, 'Create account', { password: PASSWORD });
    await expectArrival(page, {
      'x-user-email': 'new@example.com',
      'x-user-roles': 'seller',
      'x-user-tenant': tenant.id,
    });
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
});
