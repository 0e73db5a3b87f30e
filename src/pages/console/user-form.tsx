import type { ComponentChildren } from 'preact';
import { invalidField } from '../../base/errors.js';
import { accessCatalogue, roleProfile } from '../../flows/access-catalogue.js';
import { outranks, tenantOf } from '../../flows/actor.js';
import type { User } from '../../policy/identity.js';
import type { PageCall, SignedInCall } from '../page-call.js';
import { Choices, Field, Select, TextArea } from '../ui/form.js';

interface ProfileFieldsProps {
  call: SignedInCall;
  user?: User;
  children?: ComponentChildren;
}

export function ProfileFields({ call, user, children }: ProfileFieldsProps) {
  const { core, caller } = call;
  // The user's own come first and in their order, since some apps go by the first role.
  const roles = [...new Set([...(user?.roles ?? []), ...core.roles.roles.keys()])]
    .filter((role) => outranks(core, caller, [role]))
    .map((role) => roleProfile(core, role))
    .map(({ name, label, description }) => ({ value: name, label, hint: description }));
  const attributes = Object.keys(user?.attributes ?? {}).length > 0 ? user?.attributes : undefined;
  const moreIsWrong = call.refusal?.errors?.some(({ field }) => /^(scope|attributes)/.test(field));
  return (
    <>
      <div class="columns">
        <Field name="name" label="Name" value={user?.name} />
        <Field name="username" label="Username" value={user?.username} />
        <Field name="email" label="E-mail" inputmode="email" value={user?.email} />
        <Field name="phone" label="Phone" type="tel" value={user?.phone} />
        {tenantOf(caller) === undefined && (
          <Field
            name="tenant"
            label="Tenant"
            value={user?.tenant}
            hint="Its ID. A new ID makes a new tenant."
          />
        )}
        {children}
      </div>
      {roles.length > 0 && <Choices name="roles" label="Roles" options={roles} chosen={user?.roles} />}
      {Object.keys(core.config.roles).length === 0 && (
        <Field
          name="otherRoles"
          label="Other roles"
          hint="Any names that your apps go by, with commas between."
        />
      )}
      <details open={moreIsWrong}>
        <summary>Scope and attributes</summary>
        <div class="stack">
          <div class="columns">
            <ScopeType call={call} value={user?.scope?.type} />
            <Field name="scope.id" label="Scope ID" value={user?.scope?.id?.toString()} />
            <Field name="scope.label" label="Scope label" value={user?.scope?.label} />
          </div>
          <TextArea
            name="attributes"
            label="Attributes"
            value={JSON.stringify(attributes, null, 2)}
            hint={'A JSON object, such as {"region": "north"}.'}
          />
        </div>
      </details>
    </>
  );
}

function ScopeType({ call: { core, caller }, value }: { call: SignedInCall; value?: string }) {
  const field = { name: 'scope.type', label: 'Scope type', value };
  if (!core.config.scopeTypes) return <Field {...field} />;
  const types = new Map(accessCatalogue(core, caller).scopeTypes.map(({ name, label }) => [name, label]));
  if (value !== undefined && !types.has(value)) types.set(value, value);
  return <Select {...field} options={[['', 'None'], ...types]} />;
}

/** The form as input for a flow. A blank field clears its value, and one that the form lacks leaves it alone. */
export function postedProfile(call: PageCall, before?: User): object {
  const texts = ['name', 'username', 'email', 'phone', 'tenant']
    .filter((name) => call.form[name] !== undefined)
    .map((name) => [name, call.text(name) ?? null] as const);
  const typedRoles = call.text('otherRoles')?.split(',') ?? [];
  return {
    ...Object.fromEntries(texts),
    roles: [...call.list('roles'), ...typedRoles].filter((role) => role.trim() !== ''),
    scope: call.form['scope.type'] === undefined ? undefined : postedScope(call, before),
    attributes: call.form.attributes === undefined ? undefined : postedAttributes(call),
  };
}

function postedScope(call: PageCall, before: User | undefined) {
  const [type, id, label] = ['type', 'id', 'label'].map((part) => call.text(`scope.${part}`));
  const shown = before?.scope;
  const sameId = id === shown?.id?.toString();
  // What was shown may be a role's default, which saving must not make the user's own.
  if (type === shown?.type && sameId && label === (shown?.label ?? undefined)) return undefined;
  return (type ?? id ?? label) === undefined ? null : { type, id: sameId ? shown?.id : id, label };
}

function postedAttributes(call: PageCall): unknown {
  const text = call.text('attributes')?.trim() ?? '';
  try {
    return text === '' ? {} : JSON.parse(text);
  } catch {
    throw invalidField('attributes', 'Must be a JSON object.');
  }
}
