// A tenant's id may be any text, `new` and `..` included, so it travels in the query.
import { parseInput } from '../../core/input.js';
import { tenantRestriction } from '../../core/policy/principal.js';
import { computeRevision } from '../../core/users/revision.js';
import { Field, Form, Submit } from '../../ui/components/form.js';
import { Action, Confirm, Copyable, Panel } from '../../ui/components/parts.js';
import { Shell } from '../../ui/components/shell.js';
import { ChangedFields, isConflict, postedRevision, Revision } from '../../ui/console/conflict.js';
import { sharedNotices } from '../../ui/notices.js';
import { signedInPage } from '../../ui/page.js';
import { nonEmptyText, type SignedInCall } from '../../ui/page-call.js';
import { deleteTenant, getTenant, tenantChangeInput, updateTenant } from './manage.js';
import { t } from './messages.js';
import { notices } from './notices.js';

const namedTenant = (call: SignedInCall) =>
  getTenant(call.services, call.principal, nonEmptyText(call.query.id) ?? '');

export const tenantPages = [
  signedInPage({
    path: '/console/tenants/edit',
    async show(call) {
      const tenant = await namedTenant(call);
      const { id, name, joinToken } = tenant;
      // A name that was not edited must not undo someone else's.
      if (isConflict(call) && call.text('name') === call.text('shown')) call.form.name = name;
      return (
        <Shell
          title={name}
          lead={<code>{id}</code>}
          back={{ to: call.url('/console/tenants'), label: t('tenants.title') }}
        >
          {isConflict(call) && (
            <ChangedFields
              fields={[{ label: t('field.name'), before: call.text('shown') ?? '', after: name }]}
            />
          )}
          <Panel title={t('tenants.details')}>
            <Form>
              <Revision current={computeRevision(tenant)} shown={name} />
              <Field name="name" label={t('field.name')} value={name} required />
              <Submit label={t('common.saveChanges')} />
            </Form>
          </Panel>
          {await Promise.all(call.slots.tenantPanels.map(async ({ render }) => render(call, tenant)))}
          <Panel
            title={t('field.joinToken')}
            lead={t('tenants.joinToken.lead')}
            actions={
              <Action
                href={call.url('/console/tenants/replace-token', { id })}
                label={t('common.replace')}
                danger
              />
            }
          >
            <Copyable id="join-token" text={joinToken} label={t('tenants.joinToken.copy')} />
            {call.services.config.signIn.registration && (
              <Copyable
                id="join-link"
                text={call.site.origin + call.url('/sign-up', { joinToken })}
                label={t('tenants.joinToken.copyLink')}
              />
            )}
          </Panel>
          {tenantRestriction(call.principal) === undefined && (
            <Panel
              title={t('tenants.delete.panelTitle')}
              lead={t('tenants.delete.panelLead')}
              actions={
                <Action
                  href={call.url('/console/tenants/delete', { id })}
                  label={t('common.delete')}
                  danger
                />
              }
            />
          )}
        </Shell>
      );
    },
    async submit(call) {
      const tenant = await namedTenant(call);
      const { id } = tenant;
      const precondition = postedRevision(call, computeRevision(tenant));
      const change = parseInput(tenantChangeInput, { name: call.form.name });
      await updateTenant(call.services, call.principal, id, change, precondition);
      return call.goTo('/console/tenants/edit', { id, done: sharedNotices.saved });
    },
  }),

  signedInPage({
    path: '/console/tenants/replace-token',
    async show(call) {
      const { id, name } = await namedTenant(call);
      return (
        <Confirm
          title={t('tenants.replaceToken.title', { name })}
          lead={t('tenants.replaceToken.lead')}
          label={t('common.replace')}
          cancel={call.url('/console/tenants/edit', { id })}
        />
      );
    },
    async submit(call) {
      const { id } = await namedTenant(call);
      await updateTenant(call.services, call.principal, id, { rotateJoinToken: true });
      return call.goTo('/console/tenants/edit', { id, done: notices['token-replaced'] });
    },
  }),

  signedInPage({
    path: '/console/tenants/delete',
    async show(call) {
      const { id, name } = await namedTenant(call);
      return (
        <Confirm
          title={t('tenants.delete.title', { name })}
          lead={t('tenants.delete.lead')}
          label={t('common.delete')}
          cancel={call.url('/console/tenants/edit', { id })}
        />
      );
    },
    async submit(call) {
      await deleteTenant(call.services, call.principal, (await namedTenant(call)).id);
      return call.goTo('/console/tenants', { done: notices['tenant-deleted'] });
    },
  }),
];
