import { gatehouse, writeConfig } from '../../support/cli.ts';
import { commandsBeside } from '../../support/commands.ts';
import { SECOND, startGateway } from '../../support/gateway.ts';
import { addLink } from '../../support/links.ts';
import { describeDatabases } from '../../support/postgres.ts';
import { enrolTotp } from '../../support/totp.ts';

describeDatabases('the user and session commands, beside a running gateway', (database) => {
  let gateway, file, users;
  const run = (args, options) => gatehouse([...args, '--config', file], options);

  /** Returns the status of a request made after the cached identity has expired. */
  async function statusAfterCacheExpiry(browser) {
    gateway.clock.advance(5 * SECOND);
    return (await browser.send('/')).status;
  }

  beforeAll(async () => {
    gateway = await startGateway({ ...(await database()), signIn: { pin: true } });
    ({ file } = await writeConfig({ ...gateway.settings, listen: undefined }));
    const commands = await commandsBeside(gateway);
    users = (...args) => commands.run('users', ...args);
  });

  test('users list, disable, enable, passwd and reset-factors take effect', async () => {
    const user = await gateway.addUser({ username: 'ada', email: 'ada@example.com', name: 'Ada \u202eevil' });
    const browser = await gateway.signIn(user);
    await enrolTotp(browser);
    expect(await statusAfterCacheExpiry(browser)).toBe(200);

    expect(JSON.parse((await run(['users', 'disable', 'ADA@example.com', '--json'])).stdout)).toEqual({
      ...user,
      disabled: true,
    });
    expect(await statusAfterCacheExpiry(browser)).toBe(401);
    expect(await users('list', '--search', 'ada')).toMatch(
      /^NUMBER.*\n1 +ada +ada@example.com +- +Ada \?evil .* disabled /,
    );
    await users('enable', user.id);
    await users('reset-factors', 'ada');
    await run(['users', 'passwd', 'ada', '--password-stdin'], { input: 'from the command line\n' });
    await gateway.signIn({ username: 'ada', password: 'from the command line' });
  }, 60_000);

  test('users add --pin creates a user who signs in by PIN', async () => {
    await run(['users', 'add', 'till', '--pin', '--password-stdin'], { input: '0042\n' });
    expect((await gateway.send('/auth/login', { json: { username: 'till', pin: '0042' } })).status).toBe(200);
    const changed = await run(['users', 'passwd', 'till', '--pin', '--password-stdin'], { input: '0043\n' });
    expect(changed.stdout).toMatch(/^Set the PIN of /);
  });

  test('sessions list shows a user’s sessions, and sessions revoke ends one or all', async () => {
    const user = await gateway.addUser();
    const [first, second] = [
      await gateway.signIn(user, { device: { name: 'Phone' } }),
      await gateway.signIn(user),
    ];
    const listed = JSON.parse((await run(['sessions', 'list', user.username, '--json'])).stdout);
    expect(listed).toMatchObject([{ device: null }, { device: { name: 'Phone' }, address: '127.0.0.1' }]);
    await run(['sessions', 'revoke', user.username, '--session', listed[1].id]);
    expect([await statusAfterCacheExpiry(first), await statusAfterCacheExpiry(second)]).toEqual([401, 200]);
    await run(['sessions', 'revoke', user.username]);
    expect(await statusAfterCacheExpiry(second)).toBe(401);
  }, 60_000);

  test('users show prints a user and their ways to sign in, and no hash', async () => {
    const createdAt = new Date(gateway.clock.now()).toISOString();
    const user = await gateway.addUser({ name: 'Bo \u202eevil', roles: ['clerk'] });
    await enrolTotp(await gateway.signIn(user));
    const signIn = {
      password: 'bcrypt',
      pin: null,
      factors: expect.arrayContaining(['totp']),
      links: [],
      sessions: 1,
    };
    const shown = JSON.parse(await users('show', user.id, '--json'));
    expect(shown).toEqual({ ...user, createdAt, signIn });
    expect(await users('show', user.username)).toMatch(/^Name +Bo \?evil\nState +active\nRoles +clerk$/m);
    expect(await users('show', 'root')).toMatch(/^Password +the root key$/m);
    await addLink(gateway, user.id);
    expect(await users('show', user.id)).toMatch(/^Linked to +http:\/\/127\.0\.0\.1:1 \(active\)$/m);
  });

  test('users set changes only what it is given, and open sessions see it', async () => {
    const fields = {
      name: 'Cy',
      phone: '+4930123456',
      roles: ['a', 'b'],
      attributes: { level: 3, old: 'x' },
    };
    const user = await gateway.addUser(fields);
    const browser = await gateway.signIn(user);
    const flags =
      '--email cy@example.com --add-role c --remove-role a --attribute url=/?a=b,c --attribute old=';
    await users('set', user.username, ...flags.split(' '), '--clear', 'phone');
    gateway.clock.advance(5 * SECOND);
    expect((await browser.send('/auth/me')).body.user).toEqual({
      ...user,
      email: 'cy@example.com',
      emailVerified: true,
      phone: null,
      roles: ['b', 'c'],
      attributes: { level: 3, url: '/?a=b,c' },
    });
    expect(JSON.parse(await users('set', user.id, '--role', 'x,y', '--json')).roles).toEqual(['x', 'y']);

    for (const [args, words] of [
      [[], 'Name something to change'],
      [['--remove-role', 'b'], 'does not have the role b'],
      [['--clear', 'id'], '--clear takes'],
      [['--name', 'Cy', '--clear', 'name'], 'both set and cleared'],
      [['--attribute', 'level'], 'Write --attribute NAME=TEXT'],
    ]) {
      await expect(users('set', user.id, ...args)).rejects.toThrow(words);
    }
  });

  test("users set asks before it makes a tenant's administrator one of every tenant", async () => {
    const { id } = await gateway.addUser({ tenant: 'north', roles: ['admin'] });
    const args = ['users', 'set', id, '--clear', 'tenant'];
    expect(await run(args)).toMatchObject({ code: 1, stderr: expect.stringContaining('reach every tenant') });
    expect(JSON.parse(await users(...args.slice(1), '--yes', '--json')).tenant).toBeNull();
  });

  test('users delete needs a confirmation, and then ends the sessions', async () => {
    const user = await gateway.addUser();
    const browser = await gateway.signIn(user);
    expect((await run(['users', 'delete', user.id])).stderr).toContain('Add --yes');
    expect(await statusAfterCacheExpiry(browser)).toBe(200);
    expect(await users('delete', user.username, '--yes')).toBe(`Deleted ${user.username} (${user.id}).\n`);
    expect(await statusAfterCacheExpiry(browser)).toBe(401);
    await expect(users('delete', 'root', '--yes')).rejects.toThrow('Root is built in');
  });

  test.each([
    [['users', 'disable', 'nobody'], 'There is no user "nobody"'],
    [['users', 'disable', 'root'], 'Root is built in'],
  ])('%j fails with the reason', async (args, words) => {
    expect(await run(args)).toMatchObject({ code: 1, stderr: expect.stringContaining(words) });
  });
});
