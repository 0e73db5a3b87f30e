// The rules of rotation, as a pure function. docs/sessions.md has them as a table.
import { SECOND } from '../../base/clock.js';
import type { SessionRecord } from './record.js';

/** What the token came with. An `upload` is a proxied request that has a body. */
export type Occasion = 'request' | 'upload' | 'forward-auth' | 'refresh';

export interface Presentation {
  /** Of the refresh token, or of the access token where it came alone. */
  generation: number;
  hasValidAccess: boolean;
  occasion: Occasion;
}

export type Verdict = 'serve' | 'renew-access' | 'renew-both' | 'stale' | 'theft';

/** Enough for a client that refreshes in a burst while one of its requests is held up. */
const MAX_GENERATIONS_IN_GRACE = 16;

/** Whether the session is within its lifetimes. `issuedAt` stands in for a refresh that a failover lost. */
export function isWithinLifetime(record: SessionRecord, issuedAt: number, now: number): boolean {
  return now < record.expiresAt && now < Math.max(record.refreshedAt, issuedAt) + record.policy.idleTimeout;
}

/** The verdict on a token of a live session, and the record after it: the same object if nothing changed. */
export function judge(
  stored: SessionRecord,
  { generation, hasValidAccess, occasion }: Presentation,
  now: number,
): { verdict: Verdict; record: SessionRecord } {
  const record = notePresented(stored, generation, now);
  if (hasValidAccess && occasion !== 'refresh') return { verdict: 'serve', record };

  const { rotates, delivery, reuseGrace } = record.policy;
  const inGrace = (time: number | null | undefined) =>
    reuseGrace > 0 && typeof time === 'number' && now - time < reuseGrace;
  // The proxy in front passes back one cookie at best, so a successor could never be delivered.
  const canDeliverBoth = occasion !== 'forward-auth';

  if (generation === record.generation) {
    // Replies with this cookie may still be on their way, and would put it back over its successor.
    const justDelivered = delivery === 'cookie' && inGrace(record.presentedAt);
    return rotates && canDeliverBoth && !justDelivered
      ? { verdict: 'renew-both', record: rotate(record, now) }
      : { verdict: 'renew-access', record: touch(record, now) };
  }
  if (reuseGrace === 0) return { verdict: 'theft', record };

  const behind = record.generation - generation;
  const successorPresentedAt = behind === 1 ? record.presentedAt : record.earlierPresentedAt[behind - 2];
  const replyWasLost = successorPresentedAt === null;
  if (replyWasLost || (delivery === 'body' && inGrace(successorPresentedAt))) {
    return { verdict: canDeliverBoth ? 'renew-both' : 'renew-access', record: touch(record, now) };
  }
  if (inGrace(successorPresentedAt)) return { verdict: 'serve', record };
  // A proxy in front may hold an upload back, cookies and all, for as long as it takes to arrive.
  const heldBack = behind === 1 && delivery === 'cookie' && occasion === 'upload';
  return { verdict: heldBack ? 'stale' : 'theft', record };
}

function notePresented(record: SessionRecord, generation: number, now: number): SessionRecord {
  if (generation === record.generation && record.presentedAt === null) return { ...record, presentedAt: now };
  if (generation <= record.generation) return record;
  // The token is signed, so it is the store that is behind: a failover lost the writes in between.
  const lost = Math.min(generation - record.generation, MAX_GENERATIONS_IN_GRACE);
  // Only the generations that the store never saw count from now. The others keep the grace that they had.
  const earlierPresentedAt = presentedSoFar(record, now, new Array<number>(lost - 1).fill(now));
  return { ...record, generation, rotatedAt: now, presentedAt: now, earlierPresentedAt, refreshedAt: now };
}

function rotate(record: SessionRecord, now: number): SessionRecord {
  const earlierPresentedAt = presentedSoFar(record, now);
  const generation = record.generation + 1;
  return { ...record, generation, rotatedAt: now, presentedAt: null, earlierPresentedAt, refreshedAt: now };
}

/** What a later generation must remember of this record's, and of any that were skipped. */
function presentedSoFar(record: SessionRecord, now: number, skipped: number[] = []): number[] {
  return [...skipped, record.presentedAt ?? now, ...record.earlierPresentedAt]
    .filter((time) => now - time < record.policy.reuseGrace)
    .slice(0, MAX_GENERATIONS_IN_GRACE);
}

/** Leaves a fresh record alone, so that a burst of tabs makes one write and not one each. */
function touch(record: SessionRecord, now: number): SessionRecord {
  const fresh = now - record.refreshedAt < Math.min(SECOND, record.policy.idleTimeout / 100);
  return fresh ? record : { ...record, refreshedAt: now };
}
