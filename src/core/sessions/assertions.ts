import { createECDH, createPrivateKey, sign, type JsonWebKey, type KeyObject } from 'node:crypto';
import { MINUTE, toSeconds, type Clock } from '../../base/clock.js';
import type { DerivedKey, Keyring } from '../../base/keys.js';
import type { OmittableClaim } from '../../config/config.js';
import type { Identity } from '../policy/identity.js';

const LIFETIME = 5 * MINUTE;
/** An assertion is replaced while this much is left, for slow upstreams and clocks that differ. */
const MARGIN = MINUTE;
const P256_ORDER = 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n;

const encode = (part: object) => Buffer.from(JSON.stringify(part)).toString('base64url');

export interface Assertion {
  value: string;
  reuseUntil: number;
}

/** Signs identities so that upstreams can check them with a public key. */
export class Assertions {
  readonly jwks: { keys: JsonWebKey[] };
  private readonly header: string;
  private readonly privateKey: KeyObject;

  constructor(
    keyring: Keyring,
    private readonly clock: Clock,
  ) {
    const keys = keyring.derive('assertion', 48);
    this.header = encode({ alg: 'ES256', typ: 'JWT', kid: keys[0].id });
    this.privateKey = createPrivateKey({ key: toKeyPair(keys[0]), format: 'jwk' });
    this.jwks = {
      keys: keys.map((key) => {
        const { d, ...publicKey } = toKeyPair(key);
        return { ...publicKey, kid: key.id, alg: 'ES256', use: 'sig' };
      }),
    };
  }

  sign(
    { user, sessionId }: Identity,
    issuer: string,
    audience: string,
    omit: readonly OmittableClaim[],
  ): Assertion {
    const now = this.clock.now();
    const { id, number, username, email, name, roles, permissions, tenant, scope, attributes } = user;
    const claims: Record<string, unknown> = {
      iss: issuer,
      aud: audience,
      sub: id,
      sid: sessionId,
      iat: toSeconds(now),
      exp: toSeconds(now + LIFETIME),
      number,
      username: username ?? undefined,
      email: email ?? undefined,
      name: name ?? undefined,
      role: roles[0],
      roles,
      permissions,
      tenant: tenant ?? undefined,
      scope: scope ? { type: scope.type, id: scope.id } : undefined,
      attributes,
    };
    for (const claim of omit) claims[claim] = undefined;
    // RFC 7515 section 7.1. jsonwebtoken would add half as much again to the dearest step of a cache miss.
    const signed = `${this.header}.${encode(claims)}`;
    const signature = sign('sha256', Buffer.from(signed), {
      key: this.privateKey,
      dsaEncoding: 'ieee-p1363',
    });
    return { value: `${signed}.${signature.toString('base64url')}`, reuseUntil: now + LIFETIME - MARGIN };
  }
}

/** FIPS 186-5 A.2.1: with extra bits, reducing them to a private key leaves no usable bias. */
function toKeyPair({ bytes }: DerivedKey): JsonWebKey {
  const scalar = (BigInt(`0x${bytes.toString('hex')}`) % (P256_ORDER - 1n)) + 1n;
  const d = Buffer.from(scalar.toString(16).padStart(64, '0'), 'hex');
  const curve = createECDH('prime256v1');
  curve.setPrivateKey(d);
  const point = curve.getPublicKey();
  return {
    kty: 'EC',
    crv: 'P-256',
    x: point.subarray(1, 33).toString('base64url'),
    y: point.subarray(33).toString('base64url'),
    d: d.toString('base64url'),
  };
}
