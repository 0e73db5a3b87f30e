import { gatehouse, writeConfig } from '../../support/cli.ts';
import { SECOND, startGateway } from '../../support/gateway.ts';
import { describeDatabases } from '../../support/postgres.ts';
import { enrolTotp } from '../../support/totp.ts';

describeDatabases('the user and session commands, beside a running gateway', (database) => {
  let gateway, file;
  const run = (args, options) => gatehouse([...args, '--config', file], options);

  /** Returns the status of a request made after the cached identity has expired. */
  async function statusAfterCacheExpiry(browser) {
    gateway.clock.advance(5 * SECOND);
    return (await browser.send('/')).status;
  }

  beforeAll(async () => {
    gateway = await startGateway({ ...(await database()), signIn: { pin: true } });
    ({ file } = await writeConfig({ ...gateway.settings, listen: undefined }));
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
    expect((await run(['users', 'list', '--search', 'ada'])).stdout).toMatch(
      /^NUMBER.*\n1 +ada +ada@example.com +- +Ada \?evil .* disabled /,
    );
    await run(['users', 'enable', user.id]);
    await run(['users', 'reset-factors', 'ada']);
    await run(['users', 'passwd', 'ada', '--password-stdin'], { input: 'from the command line\n' });
    await gateway.signIn({ username: 'ada', password: 'from the command line' });
  }, 60_000);

  test('users add --pin creates a user who signs in by PIN', async () => {
    await run(['users', 'add', 'till', '--pin', '--password-stdin'], { input: '0042\n' });
    expect((await gateway.send('/auth/login', { json: { username: 'till', pin: '0042' } })).status).toBe(200);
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

  test.each([
    [['users', 'disable', 'nobody'], 'There is no user "nobody"'],
    [['users', 'disable', 'root'], 'Root is built in'],
  ])('%j fails with the reason', async (args, words) => {
    expect(await run(args)).toMatchObject({ code: 1, stderr: expect.stringContaining(words) });
  });
});
