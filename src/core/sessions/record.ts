import { randomBytes } from 'node:crypto';
import { MINUTE } from '../../base/clock.js';
import { GatewayError } from '../../base/errors.js';
import type { SessionLifetimes } from '../../config/config.js';

/** The rules that a session is opened with, and keeps. */
export interface SessionPolicy extends SessionLifetimes {
  rotates: boolean;
  /** How tokens reach the client. */
  delivery: 'cookie' | 'body';
  /** Names the API that opened the session, where that is not the gateway's own. Its tokens carry the name. */
  entrance?: string;
  /** More for the access token to say, for clients that read it: the user's first role, and attributes. */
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

/** A session as stored. Nothing in it signs anyone in: that takes a token, and tokens are signed. */
export interface SessionRecord extends SessionRef {
  /** New with every write, so that a writer can tell whether the record is still the one it read. */
  stamp: string;
  /** The user's token version at sign-in. */
  tokenVersion: number;
  policy: SessionPolicy;
  /** How the user signed in. */
  method: string;
  /** Whether they have passed a second factor, then or since. */
  secondFactor?: boolean;
  createdAt: number;
  expiresAt: number;
  /** Of the newest refresh token. */
  generation: number;
  /** When that generation was first issued. */
  rotatedAt: number;
  /** When it was first presented; null until then. */
  presentedAt: number | null;
  /** The same for the generations before it, newest first, as long as that is within the grace. */
  earlierPresentedAt: number[];
  refreshedAt: number;
  address?: string;
  userAgent?: string;
  device?: Device;
}

const FORMAT = 1;

export const newStamp = (): string => randomBytes(9).toString('base64url');

/** How the stored form of the record with this stamp begins. */
export const encodedPrefix = (stamp: string): string => `{"v":${FORMAT},"stamp":"${stamp}"`;

export function encodeRecord({ stamp, ...rest }: SessionRecord): string {
  return JSON.stringify({ v: FORMAT, stamp, ...rest });
}

/** A newer node wrote the record. That is no reason to sign its user out, and no outage for anyone else. */
export class UnknownFormat extends GatewayError {
  constructor() {
    super('STORE_UNAVAILABLE', { internal: 'A session has an unknown format' });
  }
}

export function decodeRecord(text: string): SessionRecord {
  const { v, ...record } = JSON.parse(text) as SessionRecord & { v: unknown };
  if (v !== FORMAT) throw new UnknownFormat();
  return record;
}

/**
 * When a store may forget the record. That is one idle period late, because after a failover that lost a
 * refresh only the token knows that the session is still in use.
 */
export function forgetAt(record: SessionRecord): number {
  return Math.min(record.expiresAt, record.refreshedAt + 2 * record.policy.idleTimeout) + MINUTE;
}
