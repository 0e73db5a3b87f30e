// A step that fails leaves nothing half done, and an optional step fails no request. Triggers make one statement fail.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import bcrypt from 'bcryptjs';
import Libsql from 'libsql';
import { answerChallenge, originOf, softwarePasskey } from '../support/authenticator.js';
import { gatehouse, writeConfig } from '../support/cli.ts';
import { PASSWORD, startGateway } from '../support/gateway.ts';
import { tempDir } from '../support/programs.ts';
import { authenticatorApp } from '../support/totp.ts';

let gateway;
beforeAll(async () => {
  gateway = await startGateway({
    signIn: { registration: { roles: ['customer'] } },
    roles: { customer: {} },
  });
});

const login = (username, password = PASSWORD, more = {}) =>
  gateway.send('/auth/login', { json: { username, password, ...more } });

async function whileFailing(name, event, work) {
  const file = new Libsql(join(gateway.settings.dataDir, name));
  file.exec(
    `pragma busy_timeout = 5000; create trigger failing before ${event} begin select raise(abort, 'failing'); end`,
  );
  try {
    return await work();
  } finally {
    file.exec('drop trigger failing');
    file.close();
  }
}

async function importHash(username, password) {
  const { dataDir } = gateway.settings;
  const file = join(tempDir(), 'htpasswd');
  writeFileSync(file, `${username}:${bcrypt.hashSync(password, 4)}\n`);
  const config = await writeConfig({ dataDir });
  expect((await gatehouse(['users', 'import', file, '--config', config.file])).code).toBe(0);
}

test('a sign-in that cannot be audited opens no session, and ends none on the same device', async () => {
  const user = await gateway.addUser();
  const device = { id: 'phone' };
  const earlier = await gateway.signIn(user, { device });
  const auditing = "insert on audit_events when new.type = 'login_success'";
  const reply = await whileFailing('gatehouse.db', auditing, () =>
    login(user.username, PASSWORD, { device }),
  );
  expect([reply.status, reply.cookies]).toEqual([500, []]);
  expect((await earlier.send('/auth/sessions')).body.items).toMatchObject([{ current: true }]);
});

test('a sign-in succeeds although the session that it replaces cannot be removed from the store', async () => {
  const user = await gateway.addUser();
  const browser = await gateway.signIn(user);
  const earlier = browser.copy();
  const again = () => browser.post('/auth/login', { username: user.username, password: PASSWORD });
  expect((await whileFailing('sessions.db', 'delete on sessions', again)).status).toBe(200);
  expect((await earlier.send('/')).error).toBe('SESSION_ENDED');
});

test('a right password signs in although its hash cannot be upgraded', async () => {
  await importHash('imported', PASSWORD);
  expect((await whileFailing('gatehouse.db', 'update on users', () => login('imported'))).status).toBe(200);
  expect(gateway.logs).toContainEqual(
    expect.objectContaining({ message: 'Could not upgrade a password hash' }),
  );
});

test.each([
  ['a typo after byte 72', 'long', `${'é'.repeat(36)}right`, `${'é'.repeat(36)}wrong`],
  ['only the first 72 bytes', 'cut', `${'a'.repeat(72)}right`, 'a'.repeat(72)],
  ['the password twice, with a NUL between', 'twice', PASSWORD, `${PASSWORD}\0${PASSWORD}`],
])(
  'an imported bcrypt hash that accepts %s does not make that the password',
  async (_, username, right, typed) => {
    await importHash(username, right);
    expect((await login(username, typed)).status).toBe(200);
    expect((await login(username, right)).status).toBe(200);
  },
);

test('recovery codes are shown although the session cannot be marked as having passed the factor', async () => {
  const browser = await gateway.signIn(await gateway.addUser());
  const code = authenticatorApp((await browser.post('/auth/totp')).body.secret, gateway.clock).now();
  const reply = await whileFailing('sessions.db', 'update on sessions', () =>
    browser.post('/auth/totp/confirm', { code }),
  );
  expect(reply.body.recoveryCodes).toHaveLength(10);
});

test('a passkey is reported as added although the session cannot be marked', async () => {
  const browser = await gateway.signIn(await gateway.addUser());
  const json = await answerChallenge(softwarePasskey(originOf(browser)).create, browser, '/passkeys/options');
  expect(
    (await whileFailing('sessions.db', 'update on sessions', () => browser.post('/auth/passkeys', json)))
      .status,
  ).toBe(201);
});

test('a registration whose session cannot be stored says that the account has been made', async () => {
  const sessions = new Libsql(join(gateway.settings.dataDir, 'sessions.db'));
  sessions.exec('pragma busy_timeout = 5000; begin immediate');
  const reply = await gateway.send('/auth/register', { json: { username: 'newcomer', password: PASSWORD } });
  sessions.exec('rollback');
  sessions.close();
  expect(reply.body).toMatchObject({
    code: 'STORE_UNAVAILABLE',
    detail: expect.stringContaining('has been made'),
  });
  expect((await login('newcomer')).status).toBe(200);
});
