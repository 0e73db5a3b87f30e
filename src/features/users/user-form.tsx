import type { ComponentChildren } from 'preact';
import { accessCatalogue, roleProfile } from '../../core/policy/access-catalogue.js';
import { mayGrant } from '../../core/policy/grants.js';
import type { User } from '../../core/policy/identity.js';
import { tenantRestriction } from '../../core/policy/principal.js';
import { computeRevision } from '../../core/users/revision.js';
import { Choices, Field, Select, TextArea } from '../../ui/components/form.js';
import { Revision } from '../../ui/console/conflict.js';
import type { SignedInCall } from '../../ui/page-call.js';
import { t } from './messages.js';
import { shownProfile } from './posted-profile.js';
import type { TenantChoice } from './tenant-choices.js';
import { NoTenantConfirmation, TenantField } from './user-tenant.js';

interface ProfileFieldsProps {
  call: SignedInCall;
  user?: User;
  tenants?: TenantChoice[];
  children?: ComponentChildren;
}

export function ProfileFields({ call, user, tenants, children }: ProfileFieldsProps) {
  const { services, principal } = call;
  const held = user?.roles ?? [];
  // The order does not depend on what is ticked, so that a box is always in the same place.
  const roles = [...new Set([...services.roles.roles.keys(), ...held.toSorted()])]
    .map((role) => ({ ...roleProfile(services, role), locked: !mayGrant(services, principal, role) }))
    .filter(({ name, locked }) => !locked || held.includes(name))
    .map(({ name, label, description, locked }) => ({
      value: name,
      label,
      locked,
      hint: locked ? t('users.form.lockedRole') : description,
    }));
  const attributes = Object.keys(user?.attributes ?? {}).length > 0 ? user?.attributes : undefined;
  const hasDetailsError = call.error?.errors?.some(({ field }) => /^(scope|attributes)/.test(field));
  return (
    <>
      {user && <Revision current={computeRevision(user)} shown={shownProfile(user)} />}
      <div class="columns">
        <Field name="name" label={t('field.name')} value={user?.name} />
        <Field name="username" label={t('field.username')} value={user?.username} />
        <Field name="email" label={t('field.email')} inputmode="email" value={user?.email} />
        <Field name="phone" label={t('field.phone')} type="tel" value={user?.phone} />
        {tenantRestriction(principal) === undefined && <TenantField tenants={tenants} value={user?.tenant} />}
        {children}
      </div>
      {roles.length > 0 && (
        <Choices name="roles" label={t('field.roles')} options={roles} chosen={user?.roles} />
      )}
      {Object.keys(services.config.roles).length === 0 && (
        <Field name="otherRoles" label={t('users.form.otherRoles')} hint={t('users.form.otherRolesHint')} />
      )}
      <details open={hasDetailsError}>
        <summary>{t('users.form.scopeAndAttributes')}</summary>
        <div class="stack">
          <div class="columns">
            <ScopeType call={call} value={user?.scope?.type} />
            <Field name="scope.id" label={t('users.form.scopeId')} value={user?.scope?.id?.toString()} />
            <Field name="scope.label" label={t('users.form.scopeLabel')} value={user?.scope?.label} />
          </div>
          <TextArea
            name="attributes"
            label={t('field.attributes')}
            value={JSON.stringify(attributes, null, 2)}
            hint={t('users.form.attributesHint', { example: '{"region": "north"}' })}
          />
        </div>
      </details>
      <NoTenantConfirmation call={call} />
    </>
  );
}

function ScopeType({ call: { services, principal }, value }: { call: SignedInCall; value?: string }) {
  const field = { name: 'scope.type', label: t('users.form.scopeType'), value };
  if (!services.config.scopeTypes) return <Field {...field} />;
  const types = new Map(
    accessCatalogue(services, principal).scopeTypes.map(({ name, label }) => [name, label]),
  );
  if (value !== undefined && !types.has(value)) types.set(value, value);
  return <Select {...field} options={[['', t('common.none')], ...types]} />;
}
