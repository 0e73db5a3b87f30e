import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { invalidField } from '../../base/errors.js';
import { parseInput } from '../../core/input.js';
import type { User } from '../../core/policy/identity.js';
import { PROFILE_FIELDS } from '../../core/users/user-input.js';
import { postedRoles } from '../../ui/console/role-choices.js';
import type { PageCall } from '../../ui/page-call.js';

const TEXT_FIELDS = ['name', 'username', 'email', 'phone', 'tenant'];

/** The form posts this back, so that its own edits can be told apart from changes that someone else has made since. */
export const shownProfile = (user: User): string =>
  JSON.stringify(Object.fromEntries(PROFILE_FIELDS.map((field) => [field, user[field]])));

const shownInput = z
  .object({
    ...Object.fromEntries(TEXT_FIELDS.map((field) => [field, z.string().nullable()])),
    roles: z.array(z.string()),
    scope: z.record(z.string(), z.union([z.string(), z.number(), z.null()])).nullable(),
    attributes: z.record(z.string(), z.unknown()),
  })
  .partial();

export function profileAsShown(call: PageCall): Partial<User> & Record<string, unknown> {
  return parseInput(shownInput, postedJson(call, 'shown')) as Partial<User>;
}

/**
 * Returns the fields that were changed in the form, as input for creating or updating a user. A blank field
 * clears its value.
 */
export function postedProfile(call: PageCall): object {
  const shown = profileAsShown(call);
  const has = (name: string) => call.form[name] !== undefined;
  const posted = {
    ...Object.fromEntries(TEXT_FIELDS.filter(has).map((name) => [name, call.text(name) ?? null])),
    roles: postedRoles(call, shown.roles),
    ...(has('scope.type') && { scope: postedScope(call, shown.scope?.id) }),
    ...(has('attributes') && { attributes: postedJson(call, 'attributes') }),
  };
  const differs = ([field, value]: [string, unknown]) => !isDeepStrictEqual(value, shown[field]);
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
