import type { Account } from '../accounts/account.js';
import { findAccount, findAccountBy } from '../accounts/account-table.js';
import { IDENTIFIER_KINDS, identifierKey, type IdentifierKind } from '../accounts/identifiers.js';
import { Refusal } from '../base/errors.js';
import type { Core } from './core.js';

/** How each kind's key looks. A form with one field does not say which kind it means. */
const LOOKS = { username: /^/, email: /@/, phone: /^\+\d+$/ };

/**
 * The account with that identifier, trying the kinds in order. `name` stands in for an account that is missing:
 * tries that would share a count if it existed share a name, and no others do, or a 429 would tell.
 */
export async function lookUp(core: Core, kinds: readonly IdentifierKind[], identifier: string) {
  let name = '';
  for (const kind of kinds) {
    const key = await identifierKey(kind, identifier, core.config.signIn.phoneRegion);
    if (name === '' || LOOKS[kind].test(key)) name = `${kind} ${key}`;
    const account = await core.database.read((db) => findAccountBy(db, kind, key));
    if (account) return { account, name };
  }
  return { account: undefined, name };
}

/** Such a form tries usernames first, so this one would keep the other user out. `id` is its own user's. */
export async function refuseShadowingName(core: Core, username: string | null, id?: string): Promise<void> {
  if (username === null) return;
  // Most names are spared the phone library.
  const mayBePhone = /(\p{Nd}\P{Nd}*){4}/u.test(username);
  const { account } = await lookUp(core, mayBePhone ? ['email', 'phone'] : ['email'], username);
  if (!account || account.id === id) return;
  throw new Refusal('CONFLICT', {
    message: 'Another user has that username.',
    errors: [{ field: 'username', message: 'Is already taken.' }],
  });
}

/** For an operator, who may give an id, a username, an e-mail address or a phone number. */
export async function accountNamed(core: Core, name: string): Promise<Account> {
  const account =
    (await core.database.read((db) => findAccount(db, name))) ??
    (await lookUp(core, IDENTIFIER_KINDS, name)).account;
  if (!account) throw new Refusal('NOT_FOUND', { message: `There is no user ${JSON.stringify(name)}.` });
  return account;
}
