import { messages as shared } from '../../ui/messages.js';
import { createTranslator } from '../../ui/text.js';

export const messages = {
  'sso.continueWith': 'Continue with {provider}',
  'sso.signedIn': 'You are signed in',
  'sso.console.title': 'Single sign-on',
  'sso.console.lead': 'OpenID Connect providers. They are set in the config file.',
  'sso.console.clientId': 'Client ID',
  'sso.console.allowed': 'Who gets an account',
  'sso.console.defaultRoles': 'Roles for everyone',
  'sso.console.groupRoles': 'Roles by group',
  'sso.console.redirectUri': 'Redirect URI',
  'sso.console.empty.title': 'No provider is set up',
  'sso.console.empty.lead': 'Add one under {setting}, and register this redirect URI with it: {uri}',
  'sso.allow.everyone': 'Everyone',
  'sso.allow.nobody': 'Nobody new',
  'sso.allow.domains': 'Those with an address at {domains}',
  'sso.allow.groups': 'Those in the group {groups}',
  'sso.allow.domainsAndGroups': 'Those with an address at {domains}, and in the group {groups}',
} as const;

export const t = createTranslator({ ...shared, ...messages });
