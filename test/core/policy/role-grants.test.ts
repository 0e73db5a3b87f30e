import { expectOneProblem, load, configProblems, UPSTREAMS } from '../../support/config-files.ts';
import { HOUR, PASSWORD, startGateway } from '../../support/gateway.ts';
import { enrolTotp } from '../../support/totp.ts';

const NEW_PASSWORD = 'a quince tree at noon';
const ROLES = {
  owner: { permissions: ['users.manage'] },
  lead: { permissions: ['users.manage'] },
  support: { grantedBy: ['lead'] },
  clerk: {},
};

let gateway;
const userAt = ({ id }) => `/auth/admin/users/${id}`;
const patch = (browser, user, json) => browser.send(userAt(user), { method: 'PATCH', json });
const signInWith = async (roles) => gateway.signIn(await gateway.addUser({ roles, tenant: 'north' }));

beforeAll(async () => {
  gateway = await startGateway({ roles: ROLES });
});

describe('a role with grantedBy', () => {
  let count = 0;
  const holder = () => gateway.addUser({ roles: ['support'], tenant: 'north' });
  const remove = (suffix) => async (browser) =>
    browser.send(userAt(await holder()) + suffix, { method: 'DELETE' });
  const changeHolder = (json) => async (browser) => patch(browser, await holder(), json());

  describe.each([
    [
      'creating a user with it',
      (browser) => browser.post('/auth/admin/users', { username: `new-${++count}`, roles: ['support'] }),
    ],
    [
      'giving it',
      async (browser) => patch(browser, await gateway.addUser({ tenant: 'north' }), { roles: ['support'] }),
    ],
    ['taking it', changeHolder(() => ({ roles: [] }))],
    ['setting a holder’s password', changeHolder(() => ({ password: NEW_PASSWORD }))],
    ['setting a holder’s e-mail address', changeHolder(() => ({ email: `new-${++count}@example.com` }))],
    ['disabling a holder', changeHolder(() => ({ disabled: true }))],
    ['removing a holder’s second factors', remove('/factors')],
    ['deleting a holder', remove('')],
  ])('%s', (_, act) => {
    test.each([
      [['owner'], 'FORBIDDEN'],
      [['owner', 'support'], 'FORBIDDEN'],
      [['lead'], undefined],
      [['admin'], undefined],
    ])('as a user with the roles %j gives the error %s', async (roles, error) => {
      expect((await act(await signInWith(roles))).error).toBe(error);
    });
  });

  test('lets its holder change their own name, but not drop the role', async () => {
    const user = await gateway.addUser({ roles: ['owner', 'support'] });
    const browser = await gateway.signIn(user);
    expect((await patch(browser, user, { name: 'Ada' })).status).toBe(200);
    expect((await patch(browser, user, { roles: ['owner'] })).error).toBe('FORBIDDEN');
  });

  test('leaves other roles to anyone who manages users', async () => {
    const reply = await (
      await signInWith(['owner'])
    ).post('/auth/admin/users', { username: 'clerk', roles: ['clerk'] });
    expect(reply.status).toBe(201);
  });
});

describe('gatehouse check', () => {
  const config = (roles, admitted = ['support'], more = '') =>
    `${UPSTREAMS}roles: ${JSON.stringify(roles)}\nroutes:\n  - { path: /, upstream: api, roles: ${JSON.stringify(admitted)} }\n${more}`;
  const owner = { permissions: ['users.manage'] };
  const tickets = { permissions: ['tickets.read'] };

  test.each([
    ['has no permissions', { owner, support: {} }],
    ['has only permissions that the manager has', { owner, support: { permissions: ['users.read'] } }],
    [
      'has only permissions that a manager can get from a second role',
      { owner, reader: tickets, support: tickets },
    ],
  ])('warns of a route’s role that %s', (_, roles) => {
    expect(load(config(roles)).warnings).toEqual([
      expect.stringMatching(/roles\.support: .*"owner".*grantedBy/),
    ]);
  });

  test.each([
    ['has grantedBy', { owner, support: { grantedBy: [] } }, ['support']],
    ['has a permission of its own', { owner, support: tickets }, ['support']],
    ['only admin can give', { support: {} }, ['support']],
    ['stands beside the manager’s', { owner, support: {} }, ['support', 'owner']],
  ])('does not warn of a route’s role that %s', (_, roles, admitted) => {
    expect(load(config(roles, admitted)).warnings).toEqual([]);
  });

  test('refuses an unknown role in grantedBy', () => {
    expectOneProblem(
      configProblems(config({ support: { grantedBy: ['amdin'] } })),
      'roles.support.grantedBy[0]',
      'admin',
    );
  });

  test.each([
    ['signIn: { registration: { roles: [support] } }', 'signIn.registration.roles[0]'],
    ['dialects: { console: { customerRole: support } }', 'dialects.console.customerRole'],
  ])('refuses %s for a role with grantedBy', (more, key) => {
    expectOneProblem(
      configProblems(config({ support: { grantedBy: [] } }, ['support'], more)),
      key,
      'anyone could register',
    );
  });
});

describe('changing one’s own account through the admin API', () => {
  const CHANGES = [
    { password: NEW_PASSWORD },
    { password: null },
    { pin: '8052' },
    { email: 'own@example.com' },
  ];

  test.each(CHANGES)('%j needs a sign-in within ten minutes', async (change) => {
    const user = await gateway.addUser({ roles: ['owner'] });
    const old = await gateway.signIn(user);
    gateway.clock.advance(HOUR);
    expect((await patch(old, user, change)).error).toBe('RECENT_SIGN_IN_REQUIRED');
    expect((await patch(await gateway.signIn(user), user, change)).status).toBe(200);
  });

  test('a new password needs a session that has passed the user’s second factor', async () => {
    const user = await gateway.addUser({ roles: ['owner'] });
    const withoutFactor = await gateway.signIn(user);
    await enrolTotp(await gateway.signIn(user));
    expect((await patch(withoutFactor, user, { password: PASSWORD })).error).toBe('RECENT_SIGN_IN_REQUIRED');
  });

  test('a new name, sent with the unchanged address, needs no recent sign-in', async () => {
    const user = await gateway.addUser({ roles: ['owner'], email: 'same@example.com' });
    const old = await gateway.signIn(user);
    gateway.clock.advance(HOUR);
    expect((await patch(old, user, { name: 'Ada', email: user.email })).status).toBe(200);
  });
});
