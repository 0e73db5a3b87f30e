// Makes the built product write one of everything that it stores, for test/release/stored-formats.test.ts to open.
// docs/formats.md says how to run it.
import { execFileSync } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import bcrypt from 'bcryptjs';
import { Redis } from 'ioredis';
import jwt from 'jsonwebtoken';
import Database from 'libsql';
import { TOTP } from 'otpauth';
import { softwarePasskey } from './authenticator.js';
import { Sandbox } from './sandbox.js';
import { waitFor } from './wait-for.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { build: { type: 'string', default: 'dist' }, database: { type: 'string' } },
});
const [target] = positionals;
if (!target || existsSync(target)) throw new Error('Name a new folder. Fixtures are never made again.');

const { createGateway } = await import(resolve(flags.build, 'index.js'));
const CLI = resolve(flags.build, 'cli/main.js');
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
const whole = {
  ...settings,
  dataDir,
  database: flags.database,
  listen: '127.0.0.1:0',
  upstreams: { app: { url: 'app.invalid:80' } },
};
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

async function addPasskey(cookie) {
  const passkey = softwarePasskey(settings.publicUrl);
  const { challenge, options } = await call('passkeys/options', {}, cookie);
  await call('passkeys', { challenge, credential: passkey.create(options), name: 'Sample key' }, cookie);
  return passkey.key;
}

/** A minimal OpenID Connect provider. It signs an ID token for one subject, with the last nonce that it was given. */
async function startProvider() {
  const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const provider = { subject: 'sample-subject' };
  const server = createServer(({ url: path }, response) => {
    const { issuer, subject, nonce } = provider;
    const claims = { nonce, email: 'linked@example.com', email_verified: true };
    const signing = { algorithm: 'RS256', issuer, subject, audience: 'sample', expiresIn: 60 };
    const endpoints = { authorization_endpoint: `${issuer}/authorize`, token_endpoint: `${issuer}/token` };
    const bodies = {
      '/.well-known/openid-configuration': { issuer, ...endpoints, jwks_uri: `${issuer}/keys` },
      '/keys': { keys: [publicKey.export({ format: 'jwk' })] },
      '/token': {
        access_token: 'sample',
        token_type: 'bearer',
        id_token: jwt.sign(claims, privateKey, signing),
      },
    };
    response.setHeader('Content-Type', 'application/json').end(JSON.stringify(bodies[path]));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  sandbox.atEnd(() => server.close().closeAllConnections());
  return Object.assign(provider, { issuer: `http://127.0.0.1:${server.address().port}` });
}

async function addLinkedUser(provider) {
  const visit = async (path, cookie = '') => {
    const { headers } = await fetch(`${url}/gatehouse/oidc/${path}`, {
      redirect: 'manual',
      headers: { cookie, 'x-forwarded-host': new URL(settings.publicUrl).host },
    });
    const pairs = headers.getSetCookie().map((each) => each.split(';')[0]);
    return { location: headers.get('location'), cookie: pairs.join('; ') };
  };
  const begun = await visit('corp');
  const { state, nonce } = Object.fromEntries(new URL(begun.location).searchParams);
  provider.nonce = nonce;
  const { cookie } = await visit(`corp/callback?code=sample&state=${state}`, begun.cookie);
  return { subject: provider.subject, user: (await call('me', undefined, cookie)).user };
}

async function addAccounts(provider) {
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

  await add({ username: 'keyed' });
  const passkey = await addPasskey((await login('keyed')).cookie);
  const link = await addLinkedUser(provider);

  const { keys } = await call('jwks.json');
  const audit = (await call('admin/audit?pageSize=100', undefined, root)).items;
  return { root, tenant, user, apiKey, totp, resetCode, passkey, link, keys, audit };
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
  const provider = await startProvider();
  const providers = { corp: { issuer: provider.issuer, clientId: 'sample', allow: 'everyone' } };
  const accounts = await withGateway({ providers, trustedProxies: ['127.0.0.1'] }, async () => ({
    ...(await addAccounts(provider)),
    embedded: await openSessions(),
  }));
  const redis = await inRedis();

  const folder = join(target, 'data-dir');
  mkdirSync(folder, { recursive: true });
  if (flags.database) {
    const dump = execFileSync('pg_dump', ['--inserts', '--no-owner', '--no-privileges', flags.database]);
    // Without comments and psql's own commands, so that any client can run it.
    writeFileSync(join(target, 'postgres.sql'), dump.toString().replace(/^(--.*|\\.*|)\n/gm, ''));
  }
  for (const name of ['secret', 'root-key', 'sessions.db', ...(flags.database ? [] : ['gatehouse.db'])]) {
    // What is still in a write-ahead log must be in the file itself.
    if (name.endsWith('.db')) new Database(join(dataDir, name)).exec('pragma wal_checkpoint(truncate)');
    copyFileSync(join(dataDir, name), join(folder, name));
  }
  const samples = { now, settings, password, pin, rootKey, ...accounts, redis };
  writeFileSync(join(target, 'samples.json'), `${JSON.stringify(samples, null, 2)}\n`);
} finally {
  await sandbox.close();
}
