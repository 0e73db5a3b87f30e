import { DAY } from '../../base/clock.js';
import { defineMessages, formatText } from '../../base/messages.js';
import { invitationLink } from '../../core/invitations/link.js';
import type { Invitation } from '../../core/invitations/table.js';
import { chooseLanguage } from '../../core/languages/choose.js';
import { composeMail } from '../../core/languages/compose-mail.js';
import type { Services } from '../../core/services.js';
import type { Mail } from '../../storage/mail/mailer.js';

export const messages = {
  'invitations.mail.subject': '{brand}: You are invited',
  'invitations.mail.toTenant': 'You are invited to join “{tenant}” on {brand}.',
  'invitations.mail.toNoTenant': 'You are invited to {brand}.',
  'invitations.mail.button': 'Open the invitation',
  'invitations.mail.body': `{opening} To see the invitation and accept it, open this link:

{link}

It works once, for {days, plural, one {# day} other {# days}}, and only for this address. Give it to nobody.

If you do not want to join, ignore this mail.`,
} as const;

const message = defineMessages(messages);

const MAX_NAME_LENGTH = 60;

/** Anyone may be able to name a tenant, so the name is kept short, and mail programs find no link in it. */
function defang(name: string): string {
  const characters = Array.from(name.normalize('NFKC').replace(/\p{Cf}/gu, ''));
  const short =
    characters.slice(0, MAX_NAME_LENGTH).join('') + (characters.length > MAX_NAME_LENGTH ? '…' : '');
  return short.replace(/[.。:@](?=\S)/gu, '[$&]');
}

interface Details {
  origin: string;
  token: string;
  tenantName: string | undefined;
  /** The setting of the account that has the invited address, if there is one. */
  locale: string | null | undefined;
}

export function invitationMail(
  { config }: Pick<Services, 'config'>,
  { email, createdAt, expiresAt }: Invitation,
  { origin, token, tenantName, locale }: Details,
): Mail {
  const brand = config.branding.name;
  const language = chooseLanguage(config, locale);
  const opening = formatText(
    tenantName === undefined
      ? message('invitations.mail.toNoTenant', { brand })
      : message('invitations.mail.toTenant', { brand, tenant: defang(tenantName) }),
    language,
  );
  const [link, days] = [origin + invitationLink(config, token), (expiresAt - createdAt) / DAY];
  return composeMail(config, language, {
    to: email,
    subject: formatText(message('invitations.mail.subject', { brand }), language),
    body: formatText(message('invitations.mail.body', { opening, link, days }), language),
    link: { url: link, label: formatText(message('invitations.mail.button'), language) },
  });
}
