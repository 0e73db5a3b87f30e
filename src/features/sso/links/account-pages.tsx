import { requireSession } from '../../../core/policy/principal.js';
import { findAccount } from '../../../core/users/account-table.js';
import { Form, Submit } from '../../../ui/components/form.js';
import { Card } from '../../../ui/components/layout.js';
import { Action, Confirm, Panel, Row, Time } from '../../../ui/components/parts.js';
import { findItemFromPath } from '../../../ui/item-from-path.js';
import { signedInPage } from '../../../ui/page.js';
import type { SignedInCall } from '../../../ui/page-call.js';
import { t } from '../messages.js';
import { notices } from '../notices.js';
import { redirectToProvider } from '../pages.js';
import { requireSource } from '../source.js';
import { requireLinkable, whyNotLinkable } from './link.js';
import { listOwnLinks, removeOwnLink } from './manage.js';

function linkableProviders({ services, principal }: SignedInCall) {
  return services.database.read(async (db) => {
    const account = await findAccount(db, principal.user.id);
    const linkable = [];
    for (const name of Object.keys(services.config.providers)) {
      const source = requireSource(services, name);
      if (account && !(await whyNotLinkable(services, db, source, account)))
        linkable.push({ name, label: source.label });
    }
    return linkable;
  });
}

export async function linksPanel(call: SignedInCall) {
  if (call.services.identitySources.length === 0) return null;
  const [links, linkable] = await Promise.all([
    listOwnLinks(call.services, call.principal),
    linkableProviders(call),
  ]);
  if (links.length + linkable.length === 0) return null;
  return (
    <Panel title={t('sso.links.title')} lead={t('sso.links.lead')}>
      <ul class="rows">
        {links.map(({ id, label, createdAt, removable }) => (
          <Row title={label} lead={t('sso.links.since', { time: <Time at={createdAt} /> })}>
            {removable && (
              <Action
                href={call.url(`/account/links/${id}/remove`)}
                label={t('sso.unlink.button')}
                ariaLabel={t('sso.unlink.buttonNamed', { provider: label })}
                danger
              />
            )}
          </Row>
        ))}
        {linkable.map(({ name, label }) => (
          <Row title={label} lead={t('sso.links.notLinked')}>
            <Action
              href={call.url(`/account/providers/${name}/link`)}
              label={t('sso.link.button')}
              ariaLabel={t('sso.link.buttonNamed', { provider: label })}
            />
          </Row>
        ))}
      </ul>
    </Panel>
  );
}

async function requireLinkableSource(call: SignedInCall) {
  const { services, principal } = call;
  const source = requireSource(services, call.param('name'));
  await services.database.read((db) => requireLinkable(services, db, principal, source));
  return source;
}

export const linkPages = [
  signedInPage({
    path: '/account/providers/:name/link',
    async show(call) {
      const { label: provider } = await requireLinkableSource(call);
      return (
        <Card title={t('sso.link.buttonNamed', { provider })} lead={t('sso.link.lead', { provider })}>
          <Form>
            <Submit label={t('sso.continueWith', { provider })} cancel={call.url('/account')} />
          </Form>
        </Card>
      );
    },
    idempotent: true,
    async submit(call) {
      await requireLinkableSource(call);
      const { id, userId } = requireSession(call.principal);
      return redirectToProvider(call, {
        link: { id, userId },
        next: call.url('/account'),
        selectAccount: true,
      });
    },
  }),

  signedInPage({
    path: '/account/links/:id/remove',
    recentSignIn: true,
    async show(call) {
      const { label } = findItemFromPath(call, await listOwnLinks(call.services, call.principal), 'link');
      return (
        <Confirm
          title={t('sso.unlink.title', { provider: label })}
          lead={t('sso.unlink.lead')}
          label={t('sso.unlink.button')}
          cancel={call.url('/account')}
        />
      );
    },
    async submit(call) {
      await removeOwnLink(call.services, call.principal, call.param('id'));
      return call.goTo('/account', { done: notices.unlinked });
    },
  }),
];
