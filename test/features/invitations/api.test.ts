import { readFileSync } from 'node:fs';
import { Browser } from '../../support/browser.ts';
import { commandsBeside } from '../../support/commands.ts';
import { navigate, postForm } from '../../support/forms.ts';
import { bearer, DAY, PASSWORD, startGateway } from '../../support/gateway.ts';
import { accept, INVITATIONS, invite, revoke, takeInvitation } from '../../support/invitations.ts';
import { listOutbox, startSmtp } from '../../support/mail.ts';
import {
  inTenant,
  putMember,
  removeMember,
  seenAs,
  startWithMemberships,
} from '../../support/memberships.ts';
import { describeDatabases } from '../../support/postgres.ts';
import { expectAsDescribed } from '../../support/routes.ts';

const NEW_PASSWORD = 'a quince tree at noon';
let count = 0;
const newAddress = () => `guest-${++count}@example.com`;

let gateway, root, tenant, owner, email;

/** Gives the suite a gateway, and each test a tenant with an owner and an address to invite. */
function useGateway(database = () => ({})) {
  beforeAll(async () => {
    const accounts = { memberships: true, invitations: true, impersonation: true };
    gateway = await startWithMemberships({ ...(await database()), accounts });
    ({ root } = gateway);
  });
  beforeEach(async () => {
    tenant = await gateway.addTenant();
    owner = await gateway.addMember({ [tenant]: ['owner', 'clerk'] }, { email: newAddress(), name: 'Ana' });
    email = newAddress();
  });
}

const inviteClerk = (fields = {}) => invite(gateway, owner, { email, roles: ['clerk'], ...fields });
const newBrowser = () => new Browser(gateway.url, gateway.clock);
const join = (invitation, browser = newBrowser()) => accept(browser, invitation, { password: NEW_PASSWORD });
const openIds = async () => (await owner.send(INVITATIONS)).body.items.map(({ id }) => id);
const login = (password) => gateway.send('/auth/login', { json: { email, password } });
const changeUser = ({ user }, json) => root.send(`/auth/admin/users/${user.id}`, { method: 'PATCH', json });
const memberElsewhere = async () =>
  gateway.addMember({ [await gateway.addTenant()]: ['manager'] }, { email });

async function register() {
  const browser = newBrowser();
  await browser.post('/auth/register', { email, password: PASSWORD, name: 'Registrant' });
  return Object.assign(browser, {
    key: (await browser.post('/auth/api-keys', { name: 'Script' })).body.key,
  });
}

describeDatabases('stored invitations', (database) => {
  useGateway(database);

  test('a newcomer gets an account in the tenant and a session, once', async () => {
    const invitation = await inviteClerk({ email: email.toUpperCase() });
    expect(invitation).toMatchObject({ email, tenant, invitedBy: owner.user.id, mail: { to: email } });
    expect(await openIds()).toEqual([invitation.id]);
    expect((await accept(gateway, invitation)).error).toBe('UNAUTHENTICATED');
    expect((await accept(gateway, invitation, { password: 'short' })).error).toBe('INVALID_INPUT');

    const browser = newBrowser();
    const reply = await accept(browser, invitation, { password: NEW_PASSWORD, name: 'Bo' });
    expectAsDescribed('POST /invitations/accept', reply);
    expect(reply.body.user).toMatchObject({ email, name: 'Bo' });
    expect(await seenAs(browser)).toBe(`${tenant}:clerk`);
    expect((await login(NEW_PASSWORD)).status).toBe(200);
    expect((await accept(browser, invitation)).error).toBe('INVALID_INVITATION');
    expect(await openIds()).toEqual([]);

    const audit = await owner.send('/auth/admin/audit');
    expect(audit.text).toContain(`${email} was invited to tenant ${tenant} by Ana`);
    expect(audit.text).toContain(`Bo accepted an invitation to tenant ${tenant}`);
    expect(audit.text + JSON.stringify(gateway.logs)).not.toContain(invitation.token);
  });

  test('the link can be copied from the file in the outbox', async () => {
    await owner.post(INVITATIONS, { email, roles: ['clerk'] });
    const file = readFileSync(listOutbox(gateway)[0], 'utf8');
    const { url, mail } = await takeInvitation(gateway);
    expect(file).toContain(`\r\n${url}\r\n`);
    expect(mail.text).toMatch(/join “.+”/);
  });

  test('of several requests with one token, only one succeeds', async () => {
    const invitation = await inviteClerk();
    const replies = await Promise.all([join(invitation), join(invitation), join(invitation)]);
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 400, 400]);
  });

  test.each([
    ['loses the role', () => putMember(root, tenant, owner.user, ['owner']), 'FORBIDDEN'],
    ['no longer manages users', () => putMember(root, tenant, owner.user, ['clerk']), 'FORBIDDEN'],
    ['leaves the tenant', () => removeMember(root, tenant, owner.user), 'FORBIDDEN'],
    ['is disabled', () => changeUser(owner, { disabled: true }), 'FORBIDDEN'],
    [
      'is deleted',
      () => root.send(`/auth/admin/users/${owner.user.id}`, { method: 'DELETE' }),
      'INVALID_INVITATION',
    ],
  ])('an invitation gives nothing once its sender %s', async (_title, change, error) => {
    const invitation = await inviteClerk();
    expect((await change()).status).toBe(200);
    expect((await join(invitation)).error).toBe(error);
    expect((await login(NEW_PASSWORD)).status).toBe(401);
  });

  test('revoked, replaced and unknown tokens get the same answer', async () => {
    const [replaced, revoked] = [await inviteClerk(), await inviteClerk()];
    expect(await openIds()).toEqual([revoked.id]);
    expect((await revoke(owner, revoked)).status).toBe(200);
    const unknown = await join({ token: 'x' });
    expect(unknown.error).toBe('INVALID_INVITATION');
    for (const invitation of [replaced, revoked]) expect((await join(invitation)).text).toBe(unknown.text);
  });

  test('the command line sends, lists and revokes', async () => {
    const { run } = await commandsBeside(gateway);
    await run('invitations', 'send', email, '--tenant', tenant, '--role', 'owner');
    const first = await takeInvitation(gateway);
    const [{ id }] = JSON.parse(await run('invitations', 'list', '--tenant', tenant, '--json'));
    expect(await run('invitations', 'revoke', id)).toContain(email);
    expect((await join(first)).error).toBe('INVALID_INVITATION');
    await run('invitations', 'send', email, '--role', 'admin');
    expect((await join(await takeInvitation(gateway))).body.user).toMatchObject({
      tenant: null,
      roles: ['admin'],
    });
  });

  test('the mail of an invitation from the command line promises no sender', async () => {
    const { run } = await commandsBeside(gateway);
    await run('invitations', 'send', email, '--tenant', tenant, '--role', 'owner');
    const { mail, link } = await takeInvitation(gateway);
    expect((await navigate(gateway, link)).text).not.toContain('Invited by');
    expect(mail.text).not.toContain('who invites you');
  });

  test('an invitation expires after seven days', async () => {
    const invitation = await inviteClerk();
    gateway.clock.advance(7 * DAY - 1);
    expect((await navigate(gateway, invitation.link)).status).toBe(200);
    gateway.clock.advance(1);
    expect((await join(invitation)).error).toBe('INVALID_INVITATION');
  });
});

describe('the rules of invitations', () => {
  useGateway();

  test('a member of another tenant joins, and that tenant is not told', async () => {
    const other = await gateway.addTenant();
    const guest = await gateway.addMember({ [other]: ['owner'] }, { email });
    const reply = await accept(guest, await inviteClerk());
    expectAsDescribed('POST /invitations/accept', reply);
    expect(reply.body.invitation).toEqual({ tenant, roles: ['clerk'] });
    expect([await seenAs(guest), await seenAs(guest, inTenant(tenant))]).toEqual([
      `${other}:owner`,
      `${tenant}:clerk`,
    ]);
    expect((await guest.send('/auth/admin/audit')).text).not.toMatch(new RegExp(`invitation_|"${tenant}"`));
    expect((await owner.send('/auth/admin/audit')).text).not.toContain(`"${other}"`);
  });

  test('the token does not sign in to an existing account, nor work for another address or with a key', async () => {
    const guest = await memberElsewhere();
    const invitation = await inviteClerk();
    const { key } = (await guest.post('/auth/api-keys', { name: 'Script' })).body;
    expect((await join(invitation)).error).toBe('CONFLICT');
    expect((await accept(root, invitation)).error).toBe('FORBIDDEN');
    expect((await accept(gateway, invitation, {}, bearer(key))).error).toBe('FORBIDDEN');
    expect((await login(PASSWORD)).status).toBe(200);
    expect((await accept(guest, invitation)).status).toBe(200);
  });

  test('an impersonator accepts no invitation, by the API or the page', async () => {
    const { user } = await memberElsewhere();
    const [invitation, support] = [await inviteClerk(), await gateway.signIn()];
    await support.post(`/auth/admin/users/${user.id}/impersonate`, { reason: 'Ticket 12' });
    const replies = [
      await accept(support, invitation),
      await join(invitation, support),
      await postForm(support, invitation.link),
    ];
    for (const { status, text } of replies)
      expect([status, text]).toEqual([403, expect.stringContaining('while acting as another user')]);
    expect(await openIds()).toEqual([invitation.id]);
  });

  test("the mailbox's owner takes over an account that someone registered with the address", async () => {
    const squatter = await register();
    await squatter.post('/auth/tenants', { name: 'The registrant’s own' });
    const browser = newBrowser();
    expect((await join(await inviteClerk(), browser)).status).toBe(200);
    expect(await seenAs(browser)).toBe(`${tenant}:clerk`);
    expect([await seenAs(squatter), await seenAs(gateway, bearer(squatter.key))]).toEqual([401, 401]);
    expect([(await login(PASSWORD)).status, (await login(NEW_PASSWORD)).status]).toEqual([401, 200]);
  });

  test('the end of an API key is audited in the key’s own tenant, whichever one ends it', async () => {
    const squatter = await register();
    const { id: own } = (await squatter.post('/auth/tenants', { name: 'Own' })).body.tenant;
    const makeKey = async (name) => (await squatter.post('/auth/api-keys', { name }, inTenant(own))).body;
    await squatter.send(`/auth/api-keys/${(await makeKey('Revoked')).id}`, { method: 'DELETE' });
    await makeKey('Cleared');
    const { user } = (await join(await inviteClerk())).body;
    const { items } = (await root.send(`/auth/admin/audit?type=api_key_revoked&targetId=${user.id}`)).body;
    expect(Object.fromEntries(items.map((event) => [event.details.name, event.tenant]))).toEqual({
      Script: null,
      Revoked: own,
      Cleared: own,
    });
  });

  test('a registrant who accepts while signed in keeps everything, and cannot be taken over afterwards', async () => {
    const registrant = await register();
    expect((await accept(registrant, await inviteClerk())).status).toBe(200);
    expect((await join(await inviteClerk())).error).toBe('CONFLICT');
    expect((await login(PASSWORD)).status).toBe(200);
    expect(await seenAs(gateway, bearer(registrant.key))).toBe(':customer');
  });

  test.each([
    ['another tenant', () => owner, () => `${tenant}`],
    ['roles with no tenant', () => root, () => null],
  ])("joining %s voids a password that a tenant's administrator set", async (_title, sender, target) => {
    const boss = await gateway.addMember({ [await gateway.addTenant()]: ['owner'] });
    const { user } = (await boss.post('/auth/admin/users', { email, username: email, password: PASSWORD }))
      .body;
    const [guest, bossAsGuest] = [await gateway.signIn(user), await gateway.signIn(user)];
    const invitation = await invite(gateway, sender(), { email, roles: ['clerk'] });
    expect((await navigate(guest, invitation.link)).text).toContain('will be removed');
    expect((await postForm(guest, invitation.link)).status).toBe(303);
    expect(await seenAs(guest)).toBe(`${target() ?? ''}:clerk`);
    expect([await seenAs(bossAsGuest), (await login(PASSWORD)).status]).toEqual([401, 401]);
  });

  test('nobody offers a role or tenant that is not theirs to give, or invites themselves', async () => {
    const errorOf = async (fields, sender = owner) =>
      (await sender.post(INVITATIONS, { email, ...fields })).error;
    const manager = await gateway.addMember({ [tenant]: ['manager'] });
    expect(await errorOf({ roles: ['owner'] }, manager)).toBe('FORBIDDEN');
    expect(await errorOf({ roles: ['admin'] })).toBe('FORBIDDEN');
    expect(await errorOf({ tenant: await gateway.addTenant() })).toBe('FORBIDDEN');
    expect(await errorOf({ tenant: 'unheard-of' })).toBe('FORBIDDEN');
    expect(await errorOf({ email: owner.user.email })).toBe('INVALID_INPUT');
    expect(await errorOf({ tenant: 'unheard-of' }, root)).toBe('INVALID_INPUT');
    expect(await errorOf({ roles: ['unheard-of'] }, root)).toBe('INVALID_INPUT');
    expect(listOutbox(gateway)).toEqual([]);
    expect((await revoke(manager, await inviteClerk({ roles: ['owner'] }))).error).toBe('FORBIDDEN');
    expect((await inviteClerk({ tenant: null })).tenant).toBe(tenant);
  });

  test('a sender who takes the invited address cannot accept', async () => {
    const invitation = await inviteClerk({ roles: ['customer'] });
    await changeUser(owner, { email });
    expect((await accept(owner, invitation)).error).toBe('FORBIDDEN');
  });

  test.each([
    ['removed', (user) => removeMember(owner, tenant, user)],
    ['deleted', ({ id }) => owner.send(`/auth/admin/users/${id}`, { method: 'DELETE' })],
  ])('a member who is %s cannot come back with an invitation that they kept', async (_title, remove) => {
    const invitation = await inviteClerk();
    const { user } = await gateway.addMember({ [tenant]: [] }, { email });
    expect((await remove(user)).status).toBe(200);
    expect((await join(invitation)).error).toBe('INVALID_INVITATION');
  });

  test("the mail holds no link of a tenant's choosing", async () => {
    const name = `<b>Pay at https://evil.example/x ${'and more '.repeat(20)}`;
    await root.send(`/auth/admin/tenants/${tenant}`, { method: 'PATCH', json: { name } });
    const { mail, link } = await inviteClerk();
    expect(mail.text).toContain('“<b>Pay at https[:]//evil[.]example/x and more and more and more …”');
    expect(mail.subject).toBe('Gatehouse: You are invited');
    expect((await navigate(gateway, link)).text).toContain('Join &lt;b>Pay');
  });

  test('opening the link changes nothing, and the page offers what fits the visitor', async () => {
    const invitation = await inviteClerk();
    const page = async (client) => (await navigate(client, invitation.link)).text;
    expect(await page(gateway)).toMatch(new RegExp(`Join Name of ${tenant}.*Ana.*Create account and join`));
    expect(await page(owner)).toContain('Sign in as someone else');
    const registrant = await register();
    expect(await page(gateway)).toMatch(/Sign in to accept.*I did not make that account/);
    expect(await page(registrant)).toContain('Accept invitation');
    expect(await openIds()).toEqual([invitation.id]);

    await postForm(registrant, invitation.link);
    expect(await seenAs(registrant)).toBe(`${tenant}:clerk`);
    expect(await page(registrant)).toContain('You have accepted');
    const used = await navigate(gateway, invitation.link);
    expect([used.status, used.text.includes(tenant)]).toEqual([400, false]);
  });
});

describe('with invitations alone, a mail server and the default limits', () => {
  let gateway, smtp, root;
  const send = (email, sender = root) => sender.post(INVITATIONS, { email });
  const lastToken = () => ({ token: /token=(\w+)/.exec(smtp.mails.at(-1).text)[1] });

  beforeAll(async () => {
    smtp = await startSmtp();
    gateway = await startGateway({ accounts: { invitations: true }, mail: { smtp: smtp.url } });
    root = await gateway.signIn();
  });

  test('a mail that is refused is reported, and leaves the earlier invitation in force', async () => {
    const email = newAddress();
    const { invitation } = (await send(email)).body;
    smtp.refuses = true;
    expect((await send(email)).error).toBe('MAIL_UNAVAILABLE');
    smtp.refuses = false;
    expect((await root.send(INVITATIONS)).body.items).toEqual([invitation]);
    const reply = await accept(gateway, lastToken(), { password: PASSWORD, tokens: 'body' });
    expect((await gateway.send('/auth/me', bearer(reply.body.accessToken))).body.user.email).toBe(email);
  });

  test('a user who is in one tenant cannot join a second', async () => {
    const email = newAddress();
    const guest = await gateway.signIn(await gateway.addUser({ email, tenant: 'north' }));
    await gateway.addUser({ tenant: 'south' });
    await root.post(INVITATIONS, { email, tenant: 'south' });
    expect((await accept(guest, lastToken())).error).toBe('CONFLICT');
  });

  test('one mailbox gets five invitations an hour, however its address is spelt', async () => {
    const statuses = [];
    for (const local of ['flood', 'Flood', 'flood+1', 'flood+2', 'fl.ood', 'f.lood+3'])
      statuses.push((await send(`${local}@example.com`)).status);
    expect(statuses).toEqual([201, 201, 201, 201, 201, 429]);
    expect((await send(newAddress())).status).toBe(201);
  });

  test('bad tokens are throttled, and a good one still works', async () => {
    await send(newAddress());
    const statuses = [];
    for (let tries = 0; tries < 50; tries++) statuses.push((await accept(gateway, { token: 'x' })).status);
    expect(new Set(statuses)).toEqual(new Set([400]));
    expect((await navigate(gateway, '/auth/invitation?token=x')).status).toBe(429);
    expect((await accept(gateway, lastToken(), { password: PASSWORD })).status).toBe(200);
  });
});

test("a tenant's administrator sends a limited number of invitations a day", async () => {
  const gateway = await startGateway({ accounts: { invitations: true }, throttle: { attempts: 1 } });
  const sender = await gateway.signIn(await gateway.addUser({ tenant: 'north', roles: ['admin'] }));
  for (let sent = 0; sent < 40; sent++) await invite(gateway, sender, { email: newAddress() });
  expect((await sender.post(INVITATIONS, { email: newAddress() })).error).toBe('TOO_MANY_ATTEMPTS');
});

test('invitations are off until they are set', async () => {
  const gateway = await startGateway();
  const root = await gateway.signIn();
  for (const path of [INVITATIONS, '/auth/invitation?token=x', '/auth/console/invitations'])
    expect((await root.send(path)).status).toBe(404);
  expect((await accept(root, { token: 'x' })).status).toBe(404);
  expect((await navigate(root, '/auth/console/users')).text).not.toContain('Invitations');
});
