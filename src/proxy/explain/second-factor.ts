import type { ErrorCode } from '../../base/errors.js';
import type { User } from '../../core/policy/identity.js';
import type { Services } from '../../core/services.js';
import { enrolledFactors } from '../../core/sign-in/second-factors.js';
import { findLinks } from '../../core/users/provider-links.js';

export interface Stopped {
  status: number;
  code: ErrorCode;
  reason: string;
}

/** Returns what happens to the user wherever a second factor is needed, or undefined if they have one. */
export async function stopForSecondFactor(services: Services, user: User): Promise<Stopped | undefined> {
  const [factors, links] = await services.database.read(async (db) => [
    await enrolledFactors(services, db, user.id),
    await findLinks(db, [user.id]),
  ]);
  if (factors.length > 0) return undefined;
  const providerMayVouch =
    links.length > 0 && Object.values(services.config.providers).some((each) => each.secondFactor);
  const unless = providerMayVouch ? ', unless their provider says that they passed one there' : '';
  const reason = user.serviceAccount
    ? 'A service account cannot pass a second factor, so it is always stopped.'
    : `The user has no second factor, and is stopped until they set one up${unless}.`;
  return { status: 403, code: 'SECOND_FACTOR_REQUIRED', reason };
}
