import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { TOTP } from 'otpauth';
import PostalMime from 'postal-mime';
import { waitFor } from './programs.ts';

/** Posts a form from a `Browser`. `fields` is anything that URLSearchParams takes. */
export const postForm = (browser, target, fields = {}, headers = {}) =>
  browser.send(target, {
    body: new URLSearchParams(fields).toString(),
    headers: { 'content-type': 'application/x-www-form-urlencoded', ...headers },
  });

export const navigate = (browser, target) => browser.send(target, { headers: { accept: 'text/html' } });

/** Takes the one mail in the gateway's outbox, and returns its code. */
export async function takeMailedCode({ settings }) {
  const folder = join(settings.dataDir, 'outbox');
  const find = () => existsSync(folder) && readdirSync(folder).find((name) => name.endsWith('.eml'));
  await waitFor(find, 'a mail');
  const path = join(folder, find());
  const { text } = await PostalMime.parse(readFileSync(path));
  rmSync(path);
  return /\b\d{6}\b/.exec(text)[0];
}

/** Advances the clock first, since each code works once. */
export function nextAppCode({ clock }, secret) {
  clock.advance(30_000);
  return new TOTP({ secret: secret.replaceAll(' ', '') }).generate({ timestamp: clock.now() });
}

/** Gives a signed-in `Browser`'s user an authenticator app. */
export async function enrolApp(gateway, browser) {
  const { secret } = (await browser.post('/auth/totp')).body;
  const { body } = await browser.post('/auth/totp/confirm', { code: nextAppCode(gateway, secret) });
  return { secret, recoveryCodes: body.recoveryCodes };
}
