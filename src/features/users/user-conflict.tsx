import { roleProfile } from '../../core/policy/access-catalogue.js';
import type { User } from '../../core/policy/identity.js';
import { accessText } from '../../ui/components/access-text.js';
import { ChangedFields } from '../../ui/console/conflict.js';
import type { PageCall } from '../../ui/page-call.js';
import { useView } from '../../ui/view.js';
import { t } from './messages.js';
import { profileAsShown } from './posted-profile.js';

const LABELS = {
  name: t('field.name'),
  username: t('field.username'),
  email: t('field.email'),
  phone: t('field.phone'),
  tenant: t('field.tenant'),
  'scope.type': t('users.form.scopeType'),
  'scope.id': t('users.form.scopeId'),
  'scope.label': t('users.form.scopeLabel'),
  attributes: t('field.attributes'),
};

type TextField = keyof typeof LABELS;

const TEXT_FIELDS = Object.keys(LABELS) as TextField[];

/** The profile as the form's text fields hold it. */
function toFieldTexts({ name, username, email, phone, tenant, scope, attributes }: Partial<User>) {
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

/** After a conflict, fills the form with the user as stored now, with the administrator's own edits on top. */
export function reapplyEdits(call: PageCall, user: User): void {
  const shown = profileAsShown(call);
  const shownText = toFieldTexts(shown);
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
  const shown = profileAsShown(call);
  const { plainText } = useView();
  const roleLabels = ({ roles = [] }: Partial<User>) =>
    roles.map((role) => plainText(accessText(roleProfile(call.services, role).label))).join(', ');
  const textFields = TEXT_FIELDS.map((field) => ({
    label: LABELS[field],
    before: toFieldTexts(shown)(field),
    after: toFieldTexts(user)(field),
  }));
  return (
    <ChangedFields
      fields={[
        ...textFields,
        { label: t('field.roles'), before: roleLabels(shown), after: roleLabels(user) },
      ]}
    />
  );
}
