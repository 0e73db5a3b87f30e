import { randomBytes } from 'node:crypto';
import { MINUTE } from '../../base/clock.js';
import { GatewayError } from '../../base/errors.js';
import type { SessionLifetimes } from '../../config/config.js';

/** The rules that a session is opened with. They stay the same for its whole life. */
export interface SessionPolicy extends SessionLifetimes {
  rotates: boolean;
  /** How tokens reach the client. */
  delivery: 'cookie' | 'body';
  /** The dialect that opened the session, unless the gateway's own API did. The session's tokens carry this name. */
  entrance?: string;
  /** Extra claims in the access token, for clients that read it: the user's first role, and the listed attributes. */
  claims?: { role: boolean; attributes: string[] };
}

export interface Device {
  id?: string;
  name?: string;
  model?: string;
  platform?: string;
  appVersion?: string;
  pushToken?: string;
}

export interface SessionRef {
  userId: string;
  id: string;
}

/** A session as stored. Nothing in the record is enough to authenticate, because that needs a signed token. */
export interface SessionRecord extends SessionRef {
  /**
   * A random value that changes with every write, so that a writer can tell whether the record has changed since it
   * was read.
   */
  stamp: string;
  /** The user's token version at sign-in. */
  tokenVersion: number;
  policy: SessionPolicy;
  /** How the user signed in. */
  method: string;
  /** Whether the user has passed a second factor, at sign-in or later. */
  secondFactor?: boolean;
  createdAt: number;
  expiresAt: number;
  /** The generation of the newest refresh token. Each rotation increments it. */
  generation: number;
  /** When that generation was first issued. */
  rotatedAt: number;
  /** When a client first presented that generation, or null if none has yet. */
  presentedAt: number | null;
  /** When each earlier generation was first presented, newest first. Only times within `reuseGrace` are kept. */
  earlierPresentedAt: number[];
  refreshedAt: number;
  address?: string;
  userAgent?: string;
  device?: Device;
}

const FORMAT = 1;

export const newStamp = (): string => randomBytes(9).toString('base64url');

/** Returns the text that an encoded record with this stamp begins with. */
export const encodedPrefix = (stamp: string): string => `{"v":${FORMAT},"stamp":"${stamp}"`;

export function encodeRecord({ stamp, ...rest }: SessionRecord): string {
  return JSON.stringify({ v: FORMAT, stamp, ...rest });
}

/**
 * Thrown for a record that a newer node wrote. This must not sign its user out, or count as an outage for other
 * sessions.
 */
export class UnknownFormatError extends GatewayError {
  constructor() {
    super('STORE_UNAVAILABLE', { internal: 'A session has an unknown format' });
  }
}

export function decodeRecord(text: string): SessionRecord {
  const { v, ...record } = JSON.parse(text) as SessionRecord & { v: unknown };
  if (v !== FORMAT) throw new UnknownFormatError();
  return record;
}

/**
 * Returns the time at which a store may delete the record. That is one idle period after it would time out, because
 * after a failover that lost a refresh, only the token shows that the session is still in use.
 */
export function retainUntil(record: SessionRecord): number {
  return Math.min(record.expiresAt, record.refreshedAt + 2 * record.policy.idleTimeout) + MINUTE;
}
