import type { Account, Profile } from './account.js';
import { findAccount, findAccountBy } from './account-table.js';
import { IDENTIFIER_KINDS, identifierKey, type IdentifierKind } from './identifiers.js';
import { GatewayError } from '../../base/errors.js';
import type { Db } from '../../storage/sql/tables.js';
import type { Services } from '../services.js';

type Dependencies = Pick<Services, 'config' | 'database'>;

/** How a key looks that is more than a username. A form with one field does not say which kind it means. */
const LOOKS: Partial<Record<IdentifierKind, RegExp>> = { email: /@/, phone: /^\+\d+$/ };

/**
 * The account with that identifier, trying the kinds in order. `name` stands in for an account that is missing:
 * tries that would share a count if it existed share a name, and no others do, or a 429 would tell.
 */
export async function lookUp(services: Dependencies, kinds: readonly IdentifierKind[], identifier: string) {
  let name = '';
  for (const kind of kinds) {
    const key = await identifierKey(kind, identifier, services.config.signIn.phoneRegion);
    if (name === '' || LOOKS[kind]?.test(key)) name = `${kind} ${key}`;
    const account = await services.database.read((db) => findAccountBy(db, kind, key));
    if (account) return { account, name };
  }
  return { account: undefined, name };
}

/** At such a form, a name that is another user's under another kind would keep one of the two out. */
export async function refuseShadowingNames(
  services: Dependencies,
  tx: Db,
  profile: Profile,
  before?: Account,
): Promise<void> {
  for (const field of IDENTIFIER_KINDS) {
    const name = profile[field];
    if (name === null || name === before?.[field]) continue;
    // Most names are spared the phone library.
    const asPhone = /(\p{Nd}\P{Nd}*){4}/u.test(name) ? (['phone'] as const) : [];
    for (const kind of field === 'username' ? (['email', ...asPhone] as const) : (['username'] as const)) {
      const holder = await findAccountBy(
        tx,
        kind,
        await identifierKey(kind, name, services.config.signIn.phoneRegion),
      );
      if (!holder || holder.id === before?.id) continue;
      throw new GatewayError('CONFLICT', {
        message: `Another user has that ${field}.`,
        errors: [{ field, message: 'Is already taken.' }],
      });
    }
  }
}

/** For an operator, who may give an id, a username, an e-mail address or a phone number. */
export async function accountNamed(services: Dependencies, name: string): Promise<Account> {
  const account =
    (await services.database.read((db) => findAccount(db, name))) ??
    (await lookUp(services, IDENTIFIER_KINDS, name)).account;
  if (!account) throw new GatewayError('NOT_FOUND', { message: `There is no user ${JSON.stringify(name)}.` });
  return account;
}
