import type { Account } from '../accounts/account.js';
import { findAccount, findAccountBy } from '../accounts/account-table.js';
import { IDENTIFIER_KINDS, identifierKey, type IdentifierKind } from '../accounts/identifiers.js';
import { Refusal } from '../base/errors.js';
import type { Core } from './core.js';

/** The account with that identifier, trying the kinds in order. `name` is the identifier in its plainest form. */
export async function lookUp(core: Core, kinds: readonly IdentifierKind[], identifier: string) {
  let name = identifier;
  for (const kind of kinds) {
    const key = (name = await identifierKey(kind, identifier, core.config.signIn.phoneRegion));
    const account = await core.database.read((db) => findAccountBy(db, kind, key));
    if (account) return { account, name };
  }
  return { account: undefined, name: name.toLowerCase() };
}

/** For an operator, who may give an id, a username, an e-mail address or a phone number. */
export async function accountNamed(core: Core, name: string): Promise<Account> {
  const account =
    (await core.database.read((db) => findAccount(db, name))) ??
    (await lookUp(core, IDENTIFIER_KINDS, name)).account;
  if (!account) throw new Refusal('NOT_FOUND', { message: `There is no user ${JSON.stringify(name)}.` });
  return account;
}
