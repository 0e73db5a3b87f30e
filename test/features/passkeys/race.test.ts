import { answerChallenge, enrolPasskey } from '../../support/authenticator.js';
import { Browser } from '../../support/browser.ts';
import { startGateway } from '../../support/gateway.ts';
import { withRace } from '../../support/race.ts';

test.each([
  ['still exists signs its user in', [], 'root', undefined],
  [
    'is removed while it is being verified signs nobody in',
    ['delete from passkeys'],
    undefined,
    'INVALID_CREDENTIALS',
  ],
])('a passkey that %s', async (_, statements, userId, error) => {
  const gateway = await startGateway();
  const passkey = await enrolPasskey(await gateway.signIn());
  const browser = new Browser(gateway.url);
  const json = await answerChallenge(passkey.get, browser, '/passkeys/login/options');

  const reply = await withRace(gateway.settings, statements, () =>
    browser.post('/auth/passkeys/login', json),
  );
  expect([reply.error, (await browser.send('/auth/me')).body.user?.id]).toEqual([error, userId]);
});
