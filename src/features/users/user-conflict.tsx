import { roleProfile } from '../../core/policy/access-catalogue.js';
import type { User } from '../../core/policy/identity.js';
import type { PageCall } from '../../ui/page-call.js';
import { Changes } from '../../ui/console/conflict.js';
import { profileAsShown } from './posted-profile.js';

const LABELS = {
  name: 'Name',
  username: 'Username',
  email: 'E-mail',
  phone: 'Phone',
  tenant: 'Tenant',
  'scope.type': 'Scope type',
  'scope.id': 'Scope ID',
  'scope.label': 'Scope label',
  attributes: 'Attributes',
};

type TextField = keyof typeof LABELS;

const TEXT_FIELDS = Object.keys(LABELS) as TextField[];

/** The profile as the form's text fields hold it. */
function textsOf({ name, username, email, phone, tenant, scope, attributes }: Partial<User>) {
  const hasAttributes = Object.keys(attributes ?? {}).length > 0;
  const values = {
    ...{ name, username, email, phone, tenant },
    'scope.type': scope?.type,
    'scope.id': scope?.id,
    'scope.label': scope?.label,
    attributes: hasAttributes ? JSON.stringify(attributes, null, 2) : '',
  };
  return (field: TextField) => String(values[field] ?? '');
}

/** Makes the refused form the user as stored now, with the administrator's own edits on top. */
export function reapplyEdits(call: PageCall, user: User): void {
  const shown = profileAsShown(call);
  const shownText = textsOf(shown);
  // Browsers send a line break as CRLF.
  const isUntouched = (field: TextField) =>
    (call.text(field) ?? '').replaceAll('\r\n', '\n') === shownText(field);
  const untouched = Object.fromEntries(TEXT_FIELDS.filter(isUntouched).map((field) => [field, undefined]));
  const ticked = call.list('roles');
  const removed = (shown.roles ?? []).filter((role) => !ticked.includes(role));
  const added = ticked.filter((role) => !shown.roles?.includes(role));
  const roles = [...user.roles.filter((role) => !removed.includes(role)), ...added];
  call.setForm({ ...call.form, ...untouched, roles });
}

export function UserChanges({ call, user }: { call: PageCall; user: User }) {
  const byLabel = (profile: Partial<User>) => ({
    ...Object.fromEntries(TEXT_FIELDS.map((field) => [LABELS[field], textsOf(profile)(field)])),
    Roles: (profile.roles ?? []).map((role) => roleProfile(call.services, role).label).join(', '),
  });
  return <Changes before={byLabel(profileAsShown(call))} after={byLabel(user)} />;
}
