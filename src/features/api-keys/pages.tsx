import { requireSameTenant, TenantInForce } from '../../ui/forms/tenant-in-force.js';
import { findItemFromPath } from '../../ui/item-from-path.js';
import { signedInPage } from '../../ui/page.js';
import type { SignedInCall } from '../../ui/page-call.js';
import { createApiKey, listApiKeys, revokeApiKey } from './manage.js';
import { t } from './messages.js';
import { notices } from './notices.js';
import {
  keysPanel,
  newKeyForm,
  newKeyView,
  postedKey,
  revokeKeyForm,
  toNewKeyPage,
  type KeyPages,
} from './views.js';

const OWN: KeyPages = {
  path: '/account',
  words: {
    panelLead: t('apiKeys.panel.lead'),
    allPermissions: t('apiKeys.panel.allPermissions'),
    newLead: t('apiKeys.new.lead'),
    accessAll: t('apiKeys.new.accessAll'),
    unlimited: t('apiKeys.show.unlimited'),
    seeKeys: t('apiKeys.alreadyShown.seeKeys'),
  },
};

export async function apiKeysPanel(call: SignedInCall) {
  return keysPanel(call, OWN, await listApiKeys(call.services, call.principal));
}

export const apiKeyPages = [
  signedInPage({
    path: '/account/api-keys/new',
    recentSignIn: true,
    show: (call) => newKeyForm(call, OWN, call.principal.user, <TenantInForce call={call} />),
    async submit(call) {
      requireSameTenant(call);
      return toNewKeyPage(OWN, await createApiKey(call.services, call.principal, postedKey(call)));
    },
  }),

  signedInPage({ path: '/account/api-keys/show', show: (call) => newKeyView(call, OWN) }),

  signedInPage({
    path: '/account/api-keys/:id/revoke',
    recentSignIn: true,
    async show(call) {
      const keys = await listApiKeys(call.services, call.principal);
      return revokeKeyForm(call, OWN, findItemFromPath(call, keys, 'API key'));
    },
    async submit(call) {
      await revokeApiKey(call.services, call.principal, call.param('id'));
      return call.goTo('/account', { done: notices['key-revoked'] });
    },
  }),
];
