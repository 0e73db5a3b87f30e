import { chromium } from 'playwright-core';
import { atEnd, findProgram } from './programs.ts';

/** A headless Chromium in which every `.test` name is this machine, and no other name resolves. */
export async function startChromium() {
  const browser = await chromium.launch({
    executablePath: findProgram('chromium'),
    args: [
      '--disable-quic',
      '--host-resolver-rules=MAP *.test 127.0.0.1, MAP localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
  atEnd(() => browser.close());
  return browser;
}

/** Fills in the sign-in page that is open, and waits for where it leads. */
export async function submitSignIn(page, username, password) {
  await page.fill('[name=username]', username);
  await page.fill('[name=password]', password);
  await Promise.all([page.waitForNavigation(), page.keyboard.press('Enter')]);
}
