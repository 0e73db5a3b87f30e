// WebAuthn registration and authentication. If the library rejects a response for any reason, the result is
// undefined.
import type * as WebAuthn from '@simplewebauthn/server';
import type { AuthenticationResponseJSON, RegistrationResponseJSON } from '@simplewebauthn/server';
import type * as WebAuthnHelpers from '@simplewebauthn/server/helpers';
import { z } from 'zod';
import { lazyCommonJs } from '../../base/lazy-module.js';
import type { RelyingParty } from '../../http/site.js';
import type { Passkey } from './table.js';

/** The library's largest dependencies, in the order in which they need each other. */
const DEPENDENCIES = [
  'reflect-metadata',
  '@peculiar/asn1-schema',
  '@peculiar/asn1-x509',
  '@peculiar/asn1-rsa',
  '@peculiar/asn1-cms',
  '@peculiar/asn1-pkcs9',
  'tsyringe',
  '@peculiar/x509',
];
const loadWebAuthn = lazyCommonJs<typeof WebAuthn>('@simplewebauthn/server', import.meta, DEPENDENCIES);
const loadWebAuthnHelpers = lazyCommonJs<typeof WebAuthnHelpers>(
  '@simplewebauthn/server/helpers',
  import.meta,
  DEPENDENCIES,
);

/** The challenge and relying party that an authenticator's response must match. */
export interface ExpectedValues {
  challenge: string;
  party: RelyingParty;
}

/** A browser's `PublicKeyCredential` as JSON. */
export const credentialInput = z.looseObject({
  id: z.base64url().min(1).max(1400),
  response: z.looseObject({}),
});
export type WebAuthnCredential = z.output<typeof credentialInput>;

const transportsInput = z
  .array(z.string().regex(/^[a-z-]{1,20}$/))
  .max(10)
  .catch([]);

const toDescriptors = (passkeys: Passkey[], party: RelyingParty) =>
  passkeys
    .filter(({ rp_id }) => rp_id === party.id)
    .map(({ id, transports }) => ({ id, transports: JSON.parse(transports) as string[] }));

const toVerifyOptions = ({ challenge, party }: ExpectedValues) => ({
  expectedChallenge: challenge,
  expectedOrigin: party.origins,
  expectedRPID: party.id,
});

export async function registrationOptions(
  party: RelyingParty & { name: string },
  user: { id: string; label: string; name: string | null },
  existing: Passkey[],
) {
  return (await loadWebAuthn()).generateRegistrationOptions({
    rpID: party.id,
    rpName: party.name,
    userID: new TextEncoder().encode(user.id),
    userName: user.label,
    userDisplayName: user.name ?? user.label,
    attestationType: 'none',
    excludeCredentials: toDescriptors(existing, party),
    // These are preferred, not required, so that a basic security key can still be a second factor.
    authenticatorSelection: { residentKey: 'preferred', userVerification: 'preferred' },
  });
}

export async function verifyRegistration(credential: WebAuthnCredential, expectedValues: ExpectedValues) {
  const { verifyRegistrationResponse } = await loadWebAuthn();
  const { decodeAttestationObject, isoBase64URL } = await loadWebAuthnHelpers();
  const response = credential as unknown as RegistrationResponseJSON;
  try {
    // Attestation certificates are rejected. None was requested, and to check one the library would fetch a URL
    // that the client chose.
    const attestation = decodeAttestationObject(isoBase64URL.toBuffer(response.response.attestationObject));
    if (!['none', 'packed'].includes(attestation.get('fmt')) || attestation.get('attStmt').get('x5c'))
      return undefined;

    const result = await verifyRegistrationResponse({
      response,
      ...toVerifyOptions(expectedValues),
      requireUserVerification: false,
    });
    if (!result.verified || result.registrationInfo.credential.id !== credential.id) return undefined;
    const { id, publicKey, counter, transports } = result.registrationInfo.credential;
    return {
      id,
      rp_id: expectedValues.party.id,
      public_key: isoBase64URL.fromBuffer(publicKey),
      counter,
      transports: JSON.stringify(transportsInput.parse(transports)),
    };
  } catch {
    return undefined;
  }
}

/** If `passkeys` is omitted, the browser offers its discoverable credentials, and user verification is required. */
export async function authenticationOptions(party: RelyingParty, passkeys?: Passkey[]) {
  return (await loadWebAuthn()).generateAuthenticationOptions({
    rpID: party.id,
    allowCredentials: passkeys && toDescriptors(passkeys, party),
    userVerification: passkeys ? 'preferred' : 'required',
  });
}

/**
 * Returns the passkey's new signature counter, or undefined if the assertion is invalid. A passkey that is the only
 * factor requires user verification (a PIN or fingerprint), so that it counts as two factors.
 */
export async function verifyAuthentication(
  credential: WebAuthnCredential,
  passkey: Passkey,
  expectedValues: ExpectedValues,
  isOnlyFactor: boolean,
) {
  const { verifyAuthenticationResponse } = await loadWebAuthn();
  const publicKey = new Uint8Array(Buffer.from(passkey.public_key, 'base64url'));
  const result = await verifyAuthenticationResponse({
    response: credential as unknown as AuthenticationResponseJSON,
    ...toVerifyOptions(expectedValues),
    credential: { id: passkey.id, publicKey, counter: passkey.counter },
    requireUserVerification: isOnlyFactor,
  }).catch(() => undefined);
  return result?.verified && passkey.rp_id === expectedValues.party.id
    ? result.authenticationInfo.newCounter
    : undefined;
}
