import { toIsoDate } from '../base/clock.js';
import { toSessionView } from '../flows/own-sessions.js';
import type { SignedIn } from '../flows/sign-in.js';
import type { Visit } from '../http/visit.js';
import type { User } from '../policy/identity.js';
import type { SessionRecord } from '../sessions/record.js';

export function sessionReply(user: User, record: SessionRecord, accessExpiresAt: number) {
  return {
    user,
    session: { ...toSessionView(record, record.id), accessExpiresAt: toIsoDate(accessExpiresAt) },
  };
}

/** Tokens go back the way they were first issued, so script can never read a cookie session's. */
export function deliver(visit: Visit, { user, grant }: SignedIn) {
  visit.inbound.userId = user.id;
  const reply = sessionReply(user, grant.record, grant.access.expiresAt);
  if (grant.record.policy.delivery === 'body') {
    return { ...reply, accessToken: grant.access.value, refreshToken: grant.refresh?.value };
  }
  visit.setCookies(grant);
  return reply;
}
