// Takes a gateway with every feature through all its pages, as a visitor, a user and an administrator.
import { answerChallenge, originOf, softwarePasskey } from './authenticator.js';
import { Browser } from './browser.ts';
import { enrolApp, navigate, postForm } from './forms.ts';
import { PASSWORD, SECRET, startGateway } from './gateway.ts';
import { connectDatabase } from './internals.ts';
import { addLink, IDLE_PROVIDER } from './links.ts';
import { takeMail } from './mail.ts';
import { putMember } from './memberships.ts';
import { authorizeUrl, getTokens, register, startDeviceFlow, webClient } from './oauth.ts';
import { addFailedDeliveries, quietWebhook } from './webhooks.ts';

const AS_BROWSER = { accept: 'text/html', 'sec-fetch-mode': 'navigate' };
/** A post with these headers gets its page in the response, with no redirect. */
const AS_PROGRAM = { accept: 'text/html' };
const BAD_VALUES = ['', 'ж', 'ж'.repeat(300), 'someone@example.com'];

const unescape = (attribute) => attribute.replaceAll('&amp;', '&');

/** Each name here has a digit, so that it cannot be taken for a word of the page. */
export async function startTourGateway(settings) {
  const down = IDLE_PROVIDER.issuer;
  return startGateway({
    roles: { role1: {}, watched1: {} },
    branding: { name: 'brand1' },
    webhooks: { hook1: Object.values(await quietWebhook())[0] },
    accounts: { selfService: true, impersonation: true, invitations: true, memberships: true },
    clients: {
      app1: webClient({ label: 'client1' }),
      cli: { label: 'client2', grants: ['device_code'] },
    },
    providers: { corp1: { ...IDLE_PROVIDER, clientId: 'id1' } },
    directories: { staff1: { url: down.replace('http', 'ldap'), baseDn: 'dc=example,dc=com' } },
    scim: { scim1: { token: SECRET, provider: 'corp1' } },
    signIn: {
      pin: true,
      emailCode: true,
      registration: { verifyEmail: true, roles: [], createTenant: {} },
      verifyNewDevices: ['watched1'],
    },
    upstreams: { app1: { url: down } },
    routes: [
      { path: '/', upstream: 'app1', oauth: { registration: true } },
      { path: '/staff', roles: ['role1'], secondFactor: true, upstream: 'app1' },
    ],
    ...settings,
  });
}

/** Stores one of everything that has a page. */
async function populate(gateway) {
  const database = await connectDatabase(gateway.settings);
  await database.write((tx) => tx.updateTable('users').set({ name: 'root1' }).execute());
  const root = await gateway.signIn();
  const create = async (path, json) => (await root.post(`/auth/admin/${path}`, json)).body;
  await create('invitations', { email: 'invited@example.com' });
  const invitation = new URL(/^http.*/m.exec((await takeMail(gateway)).text)[0]);
  const service = (await create('service-accounts', { name: 'service1' })).user;
  await create(`service-accounts/${service.id}/api-keys`, { name: 'key2' });
  await root.post(
    `/auth/admin/users/${(await gateway.addUser()).id}`,
    { disabled: true },
    { method: 'PATCH' },
  );
  await register(gateway, { client_name: 'client3' });
  await addFailedDeliveries(database, 'hook1');
  await gateway.send('/auth/login', { json: { username: 'nobody1', password: 'wrong' } });

  const other = await gateway.addUser({ email: 'other@example.com', tenant: 'tenant1' });
  const member = await gateway.signIn(other);
  await gateway.signIn(other);
  await enrolApp(gateway, member);
  const passkey = await answerChallenge(
    softwarePasskey(originOf(member)).create,
    member,
    '/passkeys/options',
  );
  await member.post('/auth/passkeys', { ...passkey, name: 'passkey1' });
  await addLink(gateway, other.id);
  await getTokens(member, { client_id: 'app1' });

  const administrator = await gateway.addUser({ roles: ['admin'] });
  await putMember(root, 'tenant1', administrator, []);
  const admin = await gateway.signIn(administrator);
  await admin.post('/auth/api-keys', { name: 'key1' });
  return { admin, member, other, service, invitation, ...(await startDeviceFlow(gateway)) };
}

/** Calls `inspect` with the target and the reply of each request. `paths` are those of all the pages. */
export async function tourPages(gateway, paths, inspect) {
  const { admin, member, other, service, invitation, user_code } = await populate(gateway);
  const newBrowser = () => new Browser(gateway.url, gateway.clock);

  async function visit(browser, target) {
    const reply = await navigate(browser, target);
    inspect(target, reply);
    return reply;
  }

  /** Posts as a browser does, and returns the page that this leads to. */
  async function submit(browser, target, fields) {
    const reply = await postForm(browser, target, fields, AS_BROWSER);
    inspect(target, reply);
    return reply.headers.location?.startsWith('/auth/') ? visit(browser, reply.headers.location) : reply;
  }

  /** Sends each form of a step with a wrong code. Such a step exists only after the form before it. */
  async function failStep(browser, { text }) {
    for (const [form, action] of text.matchAll(/<form[^>]* action="([^"]+)".*?<\/form>/gs)) {
      const hidden = [...form.matchAll(/type="hidden" name="(challenge|factors)" value="([^"]*)"/g)];
      const fields = Object.fromEntries(hidden.map(([, name, value]) => [name, unescape(value)]));
      const target = unescape(action);
      if (fields.challenge)
        inspect(target, await postForm(browser, target, { ...fields, code: '0' }, AS_PROGRAM));
    }
  }

  const watched = await gateway.addUser({ email: 'watched@example.com', roles: ['watched1'] });
  for (const [browser, path, fields] of [
    [newBrowser(), '/sign-in', { username: other.username, password: PASSWORD }],
    [newBrowser(), '/sign-in', { username: watched.username, password: PASSWORD }],
    [newBrowser(), '/sign-in/email', { email: other.email }],
    [newBrowser(), '/sign-in/passkey', {}],
    [newBrowser(), '/sign-up', { email: 'new@example.com', password: PASSWORD }],
    [member, '/account/email', { email: 'changed@example.com' }],
    [admin, '/account/totp', {}],
    [admin, '/account/api-keys/new', { name: 'key3' }],
    [admin, `/console/users/${service.id}/api-keys/new`, { name: 'key4' }],
    [member, '/account/recovery-codes', {}],
  ])
    await failStep(browser, await submit(browser, `/auth${path}`, fields));

  const actor = await gateway.signIn(await gateway.addUser({ roles: ['admin'] }));
  await submit(actor, `/auth/console/users/${other.id}/impersonate`, { reason: 'reason1' });
  for (const path of ['/account', '/impersonation/end']) await visit(actor, `/auth${path}`);

  const starts = [
    ...paths.map((path) => `/auth${path.replace(':name', 'corp1')}`).filter((path) => !path.includes(':')),
    ...['/', '/staff', '/auth/me'].map((url) => `/auth/console/routes?url=${url}&user=${other.id}`),
    invitation.pathname + invitation.search,
    authorizeUrl({ client_id: 'app1', scope: 'openid profile email groups', prompt: 'consent' }),
    `/auth/oauth/device?user_code=${user_code}`,
    ...['/', '/staff', '/auth/nothing', '/auth/oidc/corp1?moved=1'],
  ];
  // Forms come last, since one that succeeds may remove what another page shows.
  const forms = [];
  for (const browser of [newBrowser(), member, admin]) {
    const targets = new Set(starts);
    for (const target of targets) {
      const { headers, text } = await visit(browser, target);
      if (headers.location?.startsWith('/auth/oauth/')) targets.add(headers.location);
      for (const [, link] of text.matchAll(/href="(\/auth\/[^"#]*)/g))
        if (!/lang=|next=|\/assets\//.test(link)) targets.add(unescape(link));
      const typed = [
        ...text.matchAll(/<(?:input(?![^>]*type="hidden")|select|textarea)[^>]* name="([^"]+)"/g),
      ];
      if (typed.length > 0 && browser !== member && !target.includes('audit?'))
        forms.push({ browser, target, names: typed.map(([, name]) => name) });
    }
  }
  for (const { browser, target, names } of forms) {
    for (const value of BAD_VALUES) {
      const fields = Object.fromEntries(names.map((name) => [name, value]));
      inspect(target, await postForm(browser, target, fields, AS_PROGRAM));
      if (value) await visit(browser, `${target.split('?')[0]}?${new URLSearchParams(fields)}`);
    }
  }
}
