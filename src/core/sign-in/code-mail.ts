import { CODE_LIFETIME, type CodeSlot } from './mailed-codes.js';
import { MINUTE } from '../../base/clock.js';
import type { Mail } from '../../storage/mail/mailer.js';
import type { Services } from '../services.js';

const WORDS = {
  reset: {
    subject: 'Your code to reset your password',
    opening: 'To choose a new password, enter this code:',
    warning: 'If you did not ask for it, ignore this mail. Your password stays as it is.',
  },
  device: {
    subject: 'Your code to confirm a new device',
    opening: 'To finish signing in on a new device, enter this code:',
    warning: 'If this is not you, someone can sign in as you. Change your password.',
  },
};

/** It holds nothing that a user or a stranger wrote, so nobody can put words or links in the gateway's mouth. */
export function codeMail({ config }: Services, { account, purpose }: CodeSlot, code: string): Mail {
  const { subject, opening, warning } = WORDS[purpose];
  const lasts = `It works once, for ${CODE_LIFETIME / MINUTE} minutes. Give it to nobody.`;
  return {
    to: account.email ?? '',
    subject: `${config.branding.name}: ${subject}`,
    text: `${[opening, code, lasts, warning].join('\n\n')}\n`,
  };
}
