import type { Clock } from '../base/clock.js';
import type { AssertionConfig, IdentityField, IdentityHeaderConfig } from '../config/config.js';
import type { Identity } from '../core/policy/identity.js';
import type { Assertions } from '../core/sessions/assertions.js';

const STANDARD: [string, IdentityHeaderConfig][] = [
  ['X-User-Id', { from: ['id'] }],
  ['X-User-Username', { from: ['username'] }],
  ['X-User-Name', { from: ['name'] }],
  ['X-User-Email', { from: ['email'] }],
  ['X-User-Tenant', { from: ['tenant'] }],
  ['X-User-Roles', { from: ['roles'], default: '' }],
  ['X-User-Session', { from: ['session'] }],
];

const ACTOR_HEADER = 'X-User-Actor';
export const ASSERTION_HEADER = 'X-User-Assertion';

interface Parts {
  assertions: Assertions;
  clock: Clock;
  issuer: string;
  audience: string;
  extra: Record<string, IdentityHeaderConfig>;
  assertion?: AssertionConfig;
}

/** The identity headers for one audience, made once for each identity and assertion. */
export class IdentityHeaders {
  private readonly made = new WeakMap<Identity, { headers: string[]; reuseUntil: number }>();
  private readonly definitions: [string, IdentityHeaderConfig][];

  constructor(private readonly parts: Parts) {
    this.definitions = [...STANDARD, ...Object.entries(parts.extra)];
  }

  /** Every header that `of` can return. */
  get names(): string[] {
    return [...this.definitions.map(([name]) => name), ACTOR_HEADER, ASSERTION_HEADER];
  }

  /** The headers are a flat list of alternating names and values. */
  of(identity: Identity): readonly string[] {
    const { assertions, clock, issuer, audience, assertion = true } = this.parts;
    const made = this.made.get(identity);
    if (made && clock.now() < made.reuseUntil) return made.headers;

    const headers: string[] = [];
    for (const [name, definition] of this.definitions) {
      const value = headerValue(identity, definition);
      if (value !== undefined) headers.push(name, value);
    }
    if (identity.actorId !== undefined) headers.push(ACTOR_HEADER, encodeAsAscii(identity.actorId));
    let reuseUntil = Infinity;
    if (assertion) {
      const signed = assertions.sign(identity, issuer, audience, assertion === true ? [] : assertion.omit);
      headers.push(ASSERTION_HEADER, signed.value);
      reuseUntil = signed.reuseUntil;
    }
    // A copy has no spare capacity, and one is kept for every cached identity.
    this.made.set(identity, { headers: headers.slice(), reuseUntil });
    return headers;
  }
}

function headerValue(identity: Identity, { from, map, default: fallback, encoding }: IdentityHeaderConfig) {
  const encode = encoding === 'utf-8' ? encodeAsUtf8 : encodeAsAscii;
  const encodeItem = (text: string) => encode(text).replaceAll(',', '%2C');
  for (const field of from) {
    const value = fieldValue(identity, field);
    const items = Array.isArray(value) ? value : value === null || value === undefined ? [] : [String(value)];
    if (items.length === 0 || items[0] === '') continue;
    if (!map) return Array.isArray(value) ? items.map(encodeItem).join(',') : encode(String(value));
    // The first entry that matches is used, so that the order of the map ranks a user's roles.
    const mapped = Object.entries(map).find(([key]) => items.includes(key));
    if (mapped) return encode(mapped[1]);
  }
  return fallback === undefined ? undefined : encode(fallback);
}

function fieldValue({ user, sessionId }: Identity, field: IdentityField) {
  switch (field) {
    case 'role':
      return user.roles[0];
    case 'session':
      return sessionId;
    case 'scope.type':
      return user.scope?.type;
    case 'scope.id':
      return user.scope?.id;
    case 'id':
    case 'number':
    case 'username':
    case 'email':
    case 'emailVerified':
    case 'name':
    case 'locale':
    case 'roles':
    case 'permissions':
    case 'tenant':
      return user[field];
    default: {
      const name = field.slice('attributes.'.length);
      return Object.hasOwn(user.attributes, name) ? user.attributes[name] : undefined;
    }
  }
}

/** Only what a header cannot carry is escaped, so plain values stay readable. */
function encodeAsAscii(text: string): string {
  return text.replace(/[^\x20-\x24\x26-\x7e]+/g, percentEncode);
}

/** Node writes each character of a header as one byte. A control character could end the header, so it is escaped. */
function encodeAsUtf8(text: string): string {
  return Buffer.from(text.replace(/\p{Cc}+/gu, percentEncode)).toString('latin1');
}

function percentEncode(text: string): string {
  return Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
}
