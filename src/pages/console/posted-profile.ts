import { isDeepStrictEqual } from 'node:util';
import { invalidField } from '../../base/errors.js';
import { PROFILE_FIELDS } from '../../flows/user-input.js';
import type { User } from '../../policy/identity.js';
import type { PageCall } from '../page-call.js';

/** The form carries what it showed, so that saving it cannot undo what someone else has changed since. */
export const shownProfile = (user: User): string =>
  JSON.stringify(Object.fromEntries(PROFILE_FIELDS.map((field) => [field, user[field]])));

/** What was changed in the form, as input for a flow. A blank field clears its value. */
export function postedProfile(call: PageCall): object {
  const shown = Object(postedJson(call, 'shown')) as Partial<User> & Record<string, unknown>;
  const typedRoles = call.text('otherRoles')?.split(',') ?? [];
  const has = (name: string) => call.form[name] !== undefined;
  const posted = {
    ...Object.fromEntries(
      ['name', 'username', 'email', 'phone', 'tenant']
        .filter(has)
        .map((name) => [name, call.text(name) ?? null]),
    ),
    roles: [...call.list('roles'), ...typedRoles].filter((role) => role.trim() !== ''),
    ...(has('scope.type') && { scope: postedScope(call, shown.scope?.id) }),
    ...(has('attributes') && { attributes: postedJson(call, 'attributes') }),
  };
  const differs = ([field, value]: [string, unknown]) =>
    // After a refusal the boxes may be in another order than at first.
    field === 'roles' && Array.isArray(shown.roles)
      ? !isDeepStrictEqual(posted.roles.toSorted(), shown.roles.toSorted())
      : !isDeepStrictEqual(value, shown[field]);
  return Object.fromEntries(Object.entries(posted).filter(differs));
}

function postedScope(call: PageCall, shownId: unknown) {
  const [type = null, id = null, label = null] = ['type', 'id', 'label'].map((part) =>
    call.text(`scope.${part}`),
  );
  // A form has only text, and an id that was a number must stay one.
  const isSameNumber = typeof shownId === 'number' && String(shownId) === id;
  return (type ?? id ?? label) === null ? null : { type: type ?? '', id: isSameNumber ? shownId : id, label };
}

function postedJson(call: PageCall, name: string): unknown {
  const text = call.text(name)?.trim() ?? '';
  try {
    return text === '' ? {} : JSON.parse(text);
  } catch {
    throw invalidField(name, 'Must be a JSON object.');
  }
}
