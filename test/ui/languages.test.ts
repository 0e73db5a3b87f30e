import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { postForm } from '../support/forms.ts';
import { PASSWORD, ROOT_KEY, startGateway } from '../support/gateway.ts';
import { Browser } from '../support/browser.ts';
import { authorizeUrl, webClient } from '../support/oauth.ts';
import { freePort, tempDir } from '../support/programs.ts';

let gateway;

beforeAll(async () => {
  const folder = tempDir();
  writeFileSync(join(folder, 'de.yaml'), 'signIn.identifier: Personalnummer <3');
  writeFileSync(join(folder, 'pt-PT.yaml'), 'field.password: Palavra-passe');
  writeFileSync(join(folder, 'he.yaml'), 'common.signIn: כניסה');
  gateway = await startGateway({
    locale: { default: 'es', folder },
    accounts: { selfService: true },
    signIn: { registration: { roles: [] } },
    clients: { app: webClient() },
    dialects: { console: {} },
    upstreams: { down: { url: `http://127.0.0.1:${await freePort()}` } },
    routes: [
      { path: '/', upstream: 'down' },
      { path: '/staff', roles: ['admin'], upstream: 'down' },
    ],
  });
});

const open = (client, path, language?) =>
  client.send(path, { headers: { accept: 'text/html', ...(language && { 'accept-language': language }) } });

async function signInWithLocale(locale, fields = {}) {
  const browser = await gateway.signIn(await gateway.addUser(fields));
  await browser.post('/auth/me', { locale }, { method: 'PATCH' });
  return browser;
}

test.each([
  [undefined, 'es', 'Iniciar sesión'],
  ['*', 'es', 'Iniciar sesión'],
  ['ja, ko', 'es', 'Iniciar sesión'],
  [';;q=x,,__proto__', 'es', 'Iniciar sesión'],
  ['en-GB', 'en', 'Sign in'],
  ['DE-ch', 'de', 'Anmelden'],
  ['ja, de;q=0.5, fr;q=0.8', 'fr', 'Se connecter'],
  ['fr;q=0, pt-BR;q=0.1', 'pt', 'Entrar'],
  ['pt-pt', 'pt-PT', 'Entrar'],
])('Accept-Language: %s gives a page in %s', async (header, tag, heading) => {
  const { text, headers } = await open(gateway, '/auth/sign-in', header);
  expect(text).toContain(`<html lang="${tag}">`);
  expect(text).toContain(`<h1>${heading}</h1>`);
  expect(headers).toMatchObject({
    'content-language': tag,
    vary: expect.stringContaining('Accept-Language'),
  });
});

test("the user's setting comes first, also on a route's error pages", async () => {
  const browser = await signInWithLocale('de-AT');
  expect((await open(browser, '/auth/account', 'fr')).text).toContain('<h1>Ihr Konto</h1>');
  expect((await open(browser, '/staff', 'fr')).text).toContain('Sie haben keinen Zugriff');
  expect((await open(browser, '/', 'fr')).text).toContain(
    'Der Dienst hinter dem Gateway hat nicht geantwortet.',
  );
  expect((await open(browser, '/auth/sign-in?again=1')).text).not.toContain('hreflang');
});

test('a setting that has no messages is passed over, and the profile form keeps it', async () => {
  const { text } = await open(await signInWithLocale('ja'), '/auth/account/profile', 'fr');
  expect(text).toContain('<html lang="fr">');
  expect(text).toContain('<option value="ja" selected>日本語</option>');
});

test('the switch keeps the destination, outlasts the page, and becomes the setting of a new account', async () => {
  const browser = new Browser(gateway.url, gateway.clock);
  const { text } = await open(browser, '/auth/sign-in?next=/reports', 'fr');
  const link = /href="([^"]+)" lang="de"[^>]*>Deutsch</.exec(text)[1].replaceAll('&amp;', '&');
  const switched = (await open(browser, link, 'fr')).text;
  expect(switched).toContain('<h1>Anmelden</h1>');
  expect(switched).toMatch(/name="next" value="[^"]*\/reports"/);
  expect((await open(browser, '/auth/forgot-password?lang=xx', 'fr')).text).toContain('Passwort vergessen?');
  await postForm(browser, '/auth/sign-up', { username: 'newcomer', password: PASSWORD });
  expect((await browser.send('/auth/me')).body.user.locale).toBe('de');
});

test("an OpenID client's ui_locales comes after the user's setting and the switch, and before the browser's", async () => {
  const languageAfter = async (browser, params, more = '') => {
    const { location } = (await open(browser, authorizeUrl(params), 'fr')).headers;
    return (await open(browser, location + more, 'fr')).headers['content-language'];
  };
  const visitor = new Browser(gateway.url, gateway.clock);
  expect(await languageAfter(visitor, { ui_locales: 'xx de-AT en' })).toBe('de');
  expect(await languageAfter(visitor, {})).toBe('fr');
  expect(await languageAfter(visitor, { ui_locales: 'xx ;\r\n' })).toBe('fr');
  expect(await languageAfter(visitor, { ui_locales: 'de' }, '&lang=pt')).toBe('pt');
  for (const locale of [undefined, 'en']) {
    const user = await gateway.signIn(await gateway.addUser());
    if (locale) await postForm(user, '/auth/account/profile', { locale });
    expect(await languageAfter(user, { ui_locales: 'de', prompt: 'consent' })).toBe(locale ?? 'de');
  }
});

test('the folder rewords a message, and adds a variant and a right-to-left language', async () => {
  expect((await open(gateway, '/auth/sign-in', 'de')).text).toContain('Personalnummer &lt;3');
  expect((await open(gateway, '/auth/sign-in', 'pt-PT')).text).toContain('Palavra-passe');
  const { text } = await open(gateway, '/auth/sign-in', 'he');
  for (const part of ['<html lang="he" dir="rtl">', '<h1>כניסה</h1>', 'Username or e-mail', '>עברית</a>'])
    expect(text).toContain(part);
});

test("a form's errors are translated, and the API's are not", async () => {
  const headers = { 'accept-language': 'de' };
  const fields = { username: 'shorty', password: 'abc' };
  const page = await postForm(gateway, '/auth/sign-up', fields, headers);
  expect(page.text).toMatch(/<strong>Passwort:<\/strong> Muss mindestens \d+ Zeichen lang sein\./);
  expect((await postForm(gateway, '/auth/sign-in', fields, headers)).text).toContain(
    'Diese Anmeldedaten stimmen nicht.',
  );
  const { body } = await gateway.send('/auth/login', { json: fields, headers });
  expect(body.detail).toBe('Those sign-in details are not right.');
});

test("the console shows events, dates and plurals in the reader's language, and the API stays English", async () => {
  const browser = await signInWithLocale('de', { name: 'Ana <b>', roles: ['admin'] });
  const { text } = await open(browser, '/auth/console/audit');
  expect(text).toContain('Ana &lt;b> hat sich angemeldet');
  expect(text).toMatch(/>\d\d\.\d\d\.\d{4}, \d\d:\d\d:\d\d UTC<\/time>/);
  expect(text).toContain('24 Stunden');
  const { body } = await browser.send('/auth/admin/audit?type=login_success');
  expect(body.items[0].description).toBe('Ana <b> signed in');
});

test("the console dialect's audit descriptions are in the caller's language", async () => {
  await gateway.signIn(await gateway.addUser({ name: 'Ana García' }));
  const login = await gateway.send('/api/v1/auth/login', {
    json: { email: 'root@localhost', password: ROOT_KEY },
  });
  const authorization = `Bearer ${login.body.data.access_token}`;
  const read = (path, headers?) =>
    gateway.send(`/api/v1/auth/audit-events${path}?event_type=login_success&search=Garc%C3%ADa`, {
      headers: { authorization, ...headers },
    });
  expect((await read('')).body.data.items[0].descripcion).toBe('Inicio de sesion exitoso de Ana García');
  expect((await read('/export')).text).toContain('Inicio de sesion exitoso de Ana García');
  expect((await read('', { 'accept-language': 'en' })).body.data.items[0].descripcion).toBe(
    'Ana García signed in',
  );
});
