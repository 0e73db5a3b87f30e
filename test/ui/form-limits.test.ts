// What the record of a form may cost, whom its outcome is given to, and when a form is not redirected.
import { join } from 'node:path';
import Sqlite from 'libsql';
import { Browser } from '../support/browser.ts';
import { navigate, postForm } from '../support/forms.ts';
import { PASSWORD, startGateway } from '../support/gateway.ts';

let forms = 0;
const submit = (browser, path, fields, headers) =>
  postForm(
    browser,
    `/auth${path}`,
    { formId: `form-${++forms}`, ...fields },
    { accept: 'text/html', ...headers },
  );

function queryDatabase({ settings }, sql) {
  const database = new Sqlite(join(settings.dataDir, 'gatehouse.db'));
  try {
    return database.prepare(sql).all();
  } finally {
    database.close();
  }
}

test('a destination of over 12 KB is not stored for an anonymous client', async () => {
  const gateway = await startGateway();
  const { username } = await gateway.addUser();
  const next = `/${'ÿ'.repeat(2500)}`;
  const browser = new Browser(gateway.url);
  const reply = await submit(browser, '/forgot-password', { email: 'ana@example.com', next });
  await submit(browser, '/sign-in', { username, password: PASSWORD, next });
  const sizes = queryDatabase(gateway, 'select length(value) as size from form_states');
  expect(sizes).toHaveLength(3);
  expect(sizes.filter(({ size }) => size > 12 * 1024)).toEqual([]);
  expect((await navigate(browser, reply.headers.location)).text).toContain('value="ana@example.com"');
});
