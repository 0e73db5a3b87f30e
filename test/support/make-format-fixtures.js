// Has the built product write one of everything that it stores, for test/stored-formats.test.ts to open.
// Usage: node test/support/make-format-fixtures.js test/fixtures/format-2 (needs redis-server on PATH)
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import bcrypt from 'bcryptjs';
import { Redis } from 'ioredis';
import Database from 'libsql';
import { TOTP } from 'otpauth';
import { createGateway } from '../../dist/index.js';
import { Sandbox } from './sandbox.js';
import { waitFor } from './wait-for.js';

const target = process.argv[2];
if (!target || existsSync(target)) throw new Error('Name a new folder. Fixtures are never made again.');

const CLI = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const [password, pin, rootKey] = ['sample pässword', '2468', 'a-sample-root-key'];
const settings = {
  publicUrl: 'https://app.example.com',
  authPath: '/gatehouse',
  signIn: { pin: true, bcryptCost: 4, verifyNewDevices: ['customer'] },
  dialects: { pos: {} },
  roles: { clerk: { permissions: ['orders.read', 'orders.manage'] }, customer: {} },
  routes: [{ path: '/', upstream: 'app' }],
};

const sandbox = new Sandbox();
const dataDir = sandbox.tempDir();
const whole = { ...settings, dataDir, listen: '127.0.0.1:0', upstreams: { app: { url: 'app.invalid:80' } } };
let now, url;

async function withGateway(more, work) {
  const options = { clock: { now: () => now }, env: { GATEHOUSE_ROOT_KEY: rootKey } };
  const gateway = await createGateway({ ...whole, log: { level: 'error' }, ...more }, options);
  try {
    url = await gateway.listen();
    return await work();
  } finally {
    await gateway.close();
  }
}

async function call(path, json, cookie = '', status = undefined) {
  const response = await fetch(new URL(path, `${url}/gatehouse/`), {
    headers: { cookie, 'content-type': 'application/json' },
    ...(json && { method: 'POST', body: JSON.stringify(json) }),
  });
  const body = await response.json();
  if (status ? response.status !== status : !response.ok) throw new Error(`${path}: ${JSON.stringify(body)}`);
  const pairs = response.headers.getSetCookie().map((each) => each.split(';')[0]);
  return { ...body, cookie: pairs.join('; ') };
}

const login = (username, more, status) => call('login', { username, password, ...more }, '', status);

async function mailedCode(count) {
  const outbox = join(dataDir, 'outbox');
  const mails = () => (existsSync(outbox) ? readdirSync(outbox).filter((name) => name.endsWith('.eml')) : []);
  await waitFor(() => mails().length === count, 'a mail');
  return /^\d{6}(?=\r?$)/m.exec(readFileSync(join(outbox, mails().sort().at(-1)), 'utf8'))[0];
}

function importUser() {
  const config = join(sandbox.tempDir(), 'gatehouse.json');
  writeFileSync(config, JSON.stringify(whole));
  const input = `imported:${bcrypt.hashSync(password, 4)}\n`;
  execFileSync(process.execPath, [CLI, 'users', 'import', '-', '--config', config], { input, env: {} });
}

async function addAccounts() {
  const root = (await login('root', { password: rootKey })).cookie;
  const { tenant } = await call('admin/tenants', { id: 'north', name: 'North' }, root);
  const add = (fields) => call('admin/users', { password, ...fields }, root);
  const { user } = await add({
    ...{ username: 'Clerk', email: 'clerk@example.com', phone: '+442079460000', name: 'Zoë Sample', pin },
    ...{ roles: ['clerk'], tenant: 'north', attributes: { till: 3 } },
  });
  const clerk = (await login('clerk')).cookie;
  const apiKey = (await call('api-keys', { name: 'Reports', permissions: ['orders.read'] }, clerk)).key;

  await add({ username: 'guarded' });
  const guarded = (await login('guarded')).cookie;
  const { secret } = await call('totp', {}, guarded);
  const code = new TOTP({ secret }).generate({ timestamp: now });
  const { recoveryCodes } = await call('totp/confirm', { code }, guarded);
  const totp = { secret, recoveryCodes, challenge: (await login('guarded', {}, 401)).challenge };

  await add({ username: 'customer', email: 'customer@example.com', roles: ['customer'] });
  const { challenge } = await login('customer', { device: { id: 'sample-tablet' } }, 403);
  await call('devices/verify', { challenge, code: await mailedCode(1) });
  now += 1000;
  await call('password/forgot', { email: 'customer@example.com' });
  const resetCode = await mailedCode(2);

  const { keys } = await call('jwks.json');
  const audit = (await call('admin/audit?pageSize=100', undefined, root)).items;
  return { root, tenant, user, apiKey, totp, resetCode, keys, audit };
}

/** `beforeLogout` sees the store with the revoked session still in it, as after a failover. */
async function openSessions(beforeLogout) {
  const cookie = (await login('clerk', { device: { name: 'Laptop' } })).cookie;
  const pos = (await call('/auth/login', { name: 'clerk', pin })).cookie;
  const replaced = (await login('clerk', { tokens: 'body' })).refreshToken;
  const { accessToken, refreshToken } = await call('refresh', { refreshToken: replaced });
  const revoked = (await login('clerk')).cookie;
  const records = await beforeLogout?.();
  await call('logout', {}, revoked);
  return { cookie, pos, body: { accessToken, refreshToken, replaced }, revoked, records };
}

async function inRedis() {
  const port = await sandbox.freePort();
  await sandbox.startProgram('redis-server', ['--bind', '127.0.0.1', '--port', `${port}`, '--save', ''], {
    port,
  });
  const redis = new Redis(port, '127.0.0.1');
  sandbox.atEnd(() => redis.disconnect());
  const recordOf = async (key) => ({
    key,
    ...((await redis.type(key)) === 'zset'
      ? { members: await redis.zrange(key, '0', '-1', 'WITHSCORES') }
      : { value: await redis.get(key) }),
  });
  return withGateway({ redis: `redis://127.0.0.1:${port}` }, async () => {
    for (let tries = 0; tries < 5; tries++) await login('throttled', {}, 401);
    return openSessions(async () => Promise.all((await redis.keys('*')).sort().map(recordOf)));
  });
}

try {
  writeFileSync(join(dataDir, 'secret'), 'a sample secret, for these fixtures only\n', { mode: 0o600 });
  importUser();
  now = Math.ceil(Date.now() / 1000) * 1000;
  const accounts = await withGateway({}, async () => ({
    ...(await addAccounts()),
    embedded: await openSessions(),
  }));
  const redis = await inRedis();

  const folder = join(target, 'data-dir');
  mkdirSync(folder, { recursive: true });
  for (const name of ['secret', 'root-key', 'gatehouse.db', 'sessions.db']) {
    // What is still in a write-ahead log must be in the file itself.
    if (name.endsWith('.db')) new Database(join(dataDir, name)).exec('pragma wal_checkpoint(truncate)');
    copyFileSync(join(dataDir, name), join(folder, name));
  }
  const samples = { now, settings, password, pin, rootKey, ...accounts, redis };
  writeFileSync(join(target, 'samples.json'), `${JSON.stringify(samples, null, 2)}\n`);
} finally {
  await sandbox.close();
}
