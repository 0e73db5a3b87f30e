import { load, UPSTREAMS } from '../support/config-files.ts';

const MANAGER = { permissions: ['users.manage'] };

const warningsFor = (roles) =>
  load(
    `${UPSTREAMS}roles: ${JSON.stringify(roles)}\nroutes: [{ path: /help, upstream: api, roles: [support] }]\n`,
  ).warnings;

describe('a route admits a role that has grantedBy', () => {
  test('check warns if another manager can give the granting role', () => {
    const warnings = warningsFor({ owner: MANAGER, lead: MANAGER, support: { grantedBy: ['lead'] } });
    expect(warnings).toEqual([
      expect.stringMatching(/roles\.lead: the route \/help admits "support" and not "owner".*grantedBy/),
    ]);
  });

  test('check follows grantedBy through several roles, and names the one that lacks it', () => {
    const warnings = warningsFor({
      owner: MANAGER,
      head: MANAGER,
      lead: { ...MANAGER, grantedBy: ['head'] },
      support: { grantedBy: ['lead'] },
    });
    expect(warnings).toEqual([expect.stringContaining('roles.head: ')]);
  });

  test.each([
    ['the granting role is the only manager', { lead: MANAGER }],
    ['only admin can give the granting role', { owner: MANAGER, lead: { ...MANAGER, grantedBy: ['admin'] } }],
    [
      'the other manager is meant to give the granting role',
      { owner: MANAGER, lead: { ...MANAGER, grantedBy: ['owner'] } },
    ],
    [
      'the granting role has a permission that the other manager lacks',
      { owner: MANAGER, lead: { permissions: ['users.manage', 'audit.read'] } },
    ],
    [
      'the roles only give each other',
      { owner: MANAGER, lead: { ...MANAGER, grantedBy: ['support', 'lead'] } },
    ],
  ])('check does not warn if %s', (_, roles) => {
    expect(warningsFor({ ...roles, support: { grantedBy: ['lead'] } })).toEqual([]);
  });
});
