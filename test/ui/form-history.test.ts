// What Back and Reload may do to a form that was rejected or edited. every-form.test.ts covers those that succeed.
import { readAlert, readHeading, openTab, press, startChromium, submitSignIn } from '../support/chromium.ts';
import { PASSWORD, ROOT_KEY, startGateway } from '../support/gateway.ts';
import { watchHistory } from '../support/history.ts';
import { listOutbox, takeMail } from '../support/mail.ts';
import { describeWith } from '../support/programs.ts';

describe.each([true, false])('with the back/forward cache on: %s', (backForwardCache) => {
  describeWith(['chromium'], 'going back through the history', () => {
    let chromium, gateway;
    beforeAll(async () => {
      chromium = await startChromium({ backForwardCache });
      gateway = await startGateway({
        trustedProxies: ['127.0.0.1'],
        roles: { clerk: {}, viewer: {}, watched: {} },
        signIn: { verifyNewDevices: ['watched'] },
      });
    });

    async function open(path, options) {
      const page = await openTab(chromium, options);
      await page.goto(gateway.url + path);
      return { page, history: await watchHistory(page) };
    }

    const stored = async (id) => (await (await gateway.signIn()).send(`/auth/admin/users/${id}`)).body.user;

    /** Signs out, and then goes back to each entry and reloads it. */
    async function expectNoWayBackIn(page, history) {
      await page.goto(`${gateway.url}/auth/sign-out`);
      await press(page, 'Sign out');
      let entries = 0;
      for (; (await history.depth()) > 0; entries++) {
        for (const { url, passwords } of [await history.back(), await history.reload()])
          expect([url, passwords]).toEqual([expect.stringContaining(gateway.url), '']);
        expect((await page.context().cookies()).map(({ name }) => name)).toEqual(['gatehouse.device']);
      }
      expect(entries).toBeGreaterThan(2);
    }

    test('signs nobody in again after a sign-in with a device code', async () => {
      const user = await gateway.addUser({ email: 'watched@example.com', roles: ['watched'] });
      const { page, history } = await open('/auth/sign-in');
      await submitSignIn(page, user.username, PASSWORD);
      const { code } = await takeMail(gateway);
      await page.reload();
      await press(page, 'Verify', { code });
      expect(page.url()).toBe(`${gateway.url}/`);
      await expectNoWayBackIn(page, history);
      expect(listOutbox(gateway)).toEqual([]);
    });

    test('signs nobody in with a password that was refused during a lock-out', async () => {
      const { username } = await gateway.addUser();
      for (let times = 0; times < 5; times++)
        await gateway.send('/auth/login', { json: { username, password: 'wrong' } });
      const { page, history } = await open('/auth/sign-in');
      await submitSignIn(page, username, PASSWORD);
      expect(await readAlert(page)).toContain('too many attempts');
      // The lock-out is for one address, so moving to another ends it with no wait.
      await page.context().setExtraHTTPHeaders({ 'x-forwarded-for': '192.0.2.1' });
      await submitSignIn(page, username, PASSWORD);
      await expectNoWayBackIn(page, history);
    });

    describe.each([true, false])('with script: %s', (javaScriptEnabled) => {
      async function edit(roles) {
        const { id } = await gateway.addUser({ roles });
        const { page, history } = await open(`/auth/console/users/${id}`, { javaScriptEnabled });
        await submitSignIn(page, 'root', ROOT_KEY);
        const boxes = (only = '') =>
          history.evaluate(`[...document.querySelectorAll('[name=roles]${only}')].map((box) => box.value)`);
        const save = (change) =>
          history.after(() =>
            history.evaluate(`${change}; document.querySelector('main button[type=submit]').click()`),
          );
        return { id, history, boxes, save };
      }

      const tick = (role, on) => `document.querySelector('[name=roles][value=${role}]').checked = ${on}`;

      test('a role that is ticked, saved and unticked after Back is removed, or a conflict is reported', async () => {
        const { id, history, save } = await edit(['clerk']);
        await save(tick('admin', true));
        await history.back();
        let { text } = await save(tick('admin', false));
        if (text.includes('Nothing was saved')) ({ text } = await save(tick('admin', false)));
        expect(text).toContain('The changes are saved');
        expect((await stored(id)).roles).toEqual(['clerk']);
      });

      test('the boxes keep their order and their meaning after Back', async () => {
        const { id, history, boxes, save } = await edit(['viewer', 'clerk']);
        const order = await boxes();
        await save(`${tick('viewer', false)}; ${tick('watched', true)}`);
        await history.back();
        expect([await boxes(), await boxes(':checked')]).toEqual([order, ['clerk', 'watched']]);
        await history.reload();
        await save(`document.querySelector('[name=name]').value = 'Ana'`);
        expect(await stored(id)).toMatchObject({ name: 'Ana', roles: ['clerk', 'watched'] });
      });
    });

    test('a reload of the password reset keeps the address, and mails nothing', async () => {
      const { email } = await gateway.addUser({ email: 'forgetful@example.com' });
      const { page } = await open('/auth/forgot-password');
      await press(page, 'Send a code', { email });
      const { code } = await takeMail(gateway);
      await page.reload();
      await press(page, 'Change password', { code, newPassword: 'a quite different one' });
      expect([await readHeading(page), listOutbox(gateway)]).toEqual(['Sign in', []]);
    });
  });
});
