import { TOTP } from 'otpauth';

/** An authenticator app. `next` waits for a new code, as its user would have to. */
export function authenticatorApp(secret, clock) {
  const now = () => new TOTP({ secret }).generate({ timestamp: clock.now() });
  return { secret, now, next: () => (clock.advance(30_000), now()) };
}

/** Sets up TOTP for whoever the browser is signed in as. */
export async function enrolTotp(browser, authPath = '/auth') {
  const { body } = await browser.post(`${authPath}/totp`);
  const app = authenticatorApp(body.secret, browser.clock);
  const confirmed = await browser.post(`${authPath}/totp/confirm`, { code: app.now() });
  if (confirmed.status !== 200) throw new Error(`Could not set up TOTP: ${confirmed.text}`);
  return { ...app, uri: body.uri, recoveryCodes: confirmed.body.recoveryCodes };
}
