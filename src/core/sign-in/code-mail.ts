import { MINUTE } from '../../base/clock.js';
import { defineMessages, formatText } from '../../base/messages.js';
import type { Mail } from '../../storage/mail/mailer.js';
import type { Services } from '../services.js';
import { CODE_LIFETIME, type CodeSlot } from './mailed-codes.js';

export const messages = {
  'mail.reset.subject': '{brand}: Your code to reset your password',
  'mail.reset.body': `To choose a new password, enter this code:

{code}

It works once, for {minutes, plural, one {# minute} other {# minutes}}. Give it to nobody.

If you did not ask for it, ignore this mail. Your password stays as it is.`,
  'mail.device.subject': '{brand}: Your code to confirm a new device',
  'mail.device.body': `To finish signing in on a new device, enter this code:

{code}

It works once, for {minutes, plural, one {# minute} other {# minutes}}. Give it to nobody.

If this is not you, someone can sign in as you. Change your password.`,
} as const;

const message = defineMessages(messages);

const KEYS_BY_PURPOSE = {
  reset: { subject: 'mail.reset.subject', body: 'mail.reset.body' },
  device: { subject: 'mail.device.subject', body: 'mail.device.body' },
} as const;

/** The mail holds no text from a user or a request, so nobody can make the gateway send their words or links. */
export function codeMail(
  { config }: Pick<Services, 'config'>,
  { account, purpose }: CodeSlot,
  code: string,
): Mail {
  const { subject, body } = KEYS_BY_PURPOSE[purpose];
  return {
    to: account.email ?? '',
    subject: formatText(message(subject, { brand: config.branding.name })),
    text: `${formatText(message(body, { code, minutes: CODE_LIFETIME / MINUTE }))}\n`,
  };
}
