import { z } from 'zod';
import { ROOT_ID, toUser, type Account } from '../accounts/account.js';
import { findAccount, findAccountBy, updateAccount } from '../accounts/account-table.js';
import { fields, line } from '../accounts/fields.js';
import { identifierKey, type IdentifierKind } from '../accounts/identifiers.js';
import type { Client } from '../audit/audit-log.js';
import { Refusal, type ErrorCode } from '../base/errors.js';
import type { User } from '../policy/identity.js';
import type { Device, SessionPolicy } from '../sessions/record.js';
import type { Credentials } from '../sessions/authenticator.js';
import type { Grant } from '../sessions/sessions.js';
import type { Core } from './core.js';
import { endPresentedSessions } from './sign-out.js';

export const deviceInput = z
  .object({
    id: line(255).min(1),
    name: line(255),
    model: line(255),
    platform: line(64),
    appVersion: line(64),
    pushToken: line(1024),
  })
  .partial();

export const identifierInput = line(254).min(1);
export const secretInput = fields.password;

/** What someone offers to show who they are. */
export interface Proof {
  method: 'password' | 'pin';
  /** Tried in order, for a form that has one field for all of them. */
  kinds: readonly IdentifierKind[];
  identifier: string;
  secret: string;
}

/** The rules of the entrance that someone signs in at. */
export interface SignInPolicy {
  session: SessionPolicy;
  allowsPin: boolean;
}

export interface SignInContext {
  policy: SignInPolicy;
  client: Client;
  device?: Device;
  /** The cookies that the new ones will overwrite. */
  replaces?: Credentials;
}

export interface SignedIn {
  user: User;
  grant: Grant;
}

/** The rules of the gateway's own API and pages. */
export function ownPolicy({ config }: Core, delivery: SessionPolicy['delivery']): SignInPolicy {
  const { outageGrace, ...lifetimes } = config.session;
  return { session: { ...lifetimes, rotates: true, delivery }, allowsPin: config.signIn.pin };
}

/** The one way in, whatever the entrance. */
export async function signIn(core: Core, proof: Proof, context: SignInContext): Promise<SignedIn> {
  const { policy, client, device, replaces } = context;
  if (proof.method === 'pin' && !policy.allowsPin) {
    throw new Refusal('INVALID_INPUT', {
      errors: [{ field: 'pin', message: 'Signing in with a PIN is off.' }],
    });
  }
  const account = await findByProof(core, proof);
  const refuse = async (code: ErrorCode, reason: string) => {
    const details = { reason, method: proof.method };
    await core.database.write((tx) =>
      core.audit.record(tx, { type: 'login_failed', target: account, client, details }),
    );
    return new Refusal(code);
  };

  const proven = await isProven(core, account, proof);
  if (!account || !proven)
    throw await refuse('INVALID_CREDENTIALS', account ? 'wrong_secret' : 'unknown_user');
  if (account.disabled) throw await refuse('ACCOUNT_DISABLED', 'disabled');
  await upgradeHash(core, account, proof);

  const grant = await core.sessions.open(account, {
    policy: policy.session,
    method: proof.method,
    client,
    device,
  });
  const details = { method: proof.method, session: grant.record.id };
  await core.database.write((tx) =>
    core.audit.record(tx, { type: 'login_success', actor: account, target: account, client, details }),
  );
  if (replaces && policy.session.delivery === 'cookie') {
    await endPresentedSessions(core, replaces, {
      type: 'sessions_revoked',
      client,
      details: { reason: 'replaced' },
    });
  }
  return { user: toUser(account, core.roles), grant };
}

async function findByProof(core: Core, { kinds, identifier }: Proof): Promise<Account | undefined> {
  for (const kind of kinds) {
    const key = await identifierKey(kind, identifier, core.config.signIn.phoneRegion);
    const account = await core.database.read((db) => findAccountBy(db, kind, key));
    if (account) return account;
  }
  return undefined;
}

const HASH_FIELDS = { password: 'passwordHash', pin: 'pinHash' } as const;

async function isProven(
  core: Core,
  account: Account | undefined,
  { method, secret }: Proof,
): Promise<boolean> {
  const isRoot = account?.id === ROOT_ID;
  if (isRoot && method === 'password' && core.rootKey?.matches(secret)) return true;
  return core.hasher.matches(secret, account && !isRoot ? account[HASH_FIELDS[method]] : null);
}

/** Signing in is the only time that the password is at hand to be hashed anew. */
async function upgradeHash(core: Core, account: Account, { method, secret }: Proof): Promise<void> {
  const field = HASH_FIELDS[method];
  const stored = account[field];
  if (account.id === ROOT_ID || stored === null || !core.hasher.isOutdated(stored)) return;
  const hash = await core.hasher.hash(secret);
  await core.database.write(async (tx) => {
    const current = await findAccount(tx, account.id);
    if (current?.[field] === stored) await updateAccount(tx, current, { [field]: hash });
  });
}
