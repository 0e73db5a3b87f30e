// The two WebAuthn ceremonies. Whatever the library finds wrong with an answer is simply a "no".
import type { AuthenticationResponseJSON, RegistrationResponseJSON } from '@simplewebauthn/server';
import type * as WebAuthn from '@simplewebauthn/server';
import type * as WebAuthnHelpers from '@simplewebauthn/server/helpers';
import { z } from 'zod';
import { lazyModule } from '../../base/lazy-module.js';
import type { Passkey } from './table.js';

const loadWebAuthnHelpers = lazyModule<typeof WebAuthnHelpers>('@simplewebauthn/server/helpers', import.meta);

/** The domain that passkeys belong to, and the origins whose pages may use them. */
export interface RelyingParty {
  id: string;
  origins: string[];
}

/** What an answer must have been made for. */
export interface Expectation {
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

const library = lazyModule<typeof WebAuthn>('@simplewebauthn/server', import.meta);

const descriptorsOf = (passkeys: Passkey[], party: RelyingParty) =>
  passkeys
    .filter(({ rp_id }) => rp_id === party.id)
    .map(({ id, transports }) => ({ id, transports: JSON.parse(transports) as string[] }));

const expected = ({ challenge, party }: Expectation) => ({
  expectedChallenge: challenge,
  expectedOrigin: party.origins,
  expectedRPID: party.id,
});

export async function creationOptions(
  party: RelyingParty & { name: string },
  user: { id: string; label: string; name: string | null },
  existing: Passkey[],
) {
  return (await library()).generateRegistrationOptions({
    rpID: party.id,
    rpName: party.name,
    userID: new TextEncoder().encode(user.id),
    userName: user.label,
    userDisplayName: user.name ?? user.label,
    attestationType: 'none',
    excludeCredentials: descriptorsOf(existing, party),
    // Only preferred, so that a plain security key can still be a second factor.
    authenticatorSelection: { residentKey: 'preferred', userVerification: 'preferred' },
  });
}

export async function verifyCreation(credential: WebAuthnCredential, expectation: Expectation) {
  const { verifyRegistrationResponse } = await library();
  const { decodeAttestationObject, isoBase64URL } = await loadWebAuthnHelpers();
  const response = credential as unknown as RegistrationResponseJSON;
  try {
    // None was asked for, and to check a certificate the library would fetch an address that the client names in it.
    const attestation = decodeAttestationObject(isoBase64URL.toBuffer(response.response.attestationObject));
    if (!['none', 'packed'].includes(attestation.get('fmt')) || attestation.get('attStmt').get('x5c'))
      return undefined;

    const result = await verifyRegistrationResponse({
      response,
      ...expected(expectation),
      requireUserVerification: false,
    });
    if (!result.verified || result.registrationInfo.credential.id !== credential.id) return undefined;
    const { id, publicKey, counter, transports } = result.registrationInfo.credential;
    return {
      id,
      rp_id: expectation.party.id,
      public_key: isoBase64URL.fromBuffer(publicKey),
      counter,
      transports: JSON.stringify(transportsInput.parse(transports)),
    };
  } catch {
    return undefined;
  }
}

/** With no passkeys named, the browser offers those that it has, and must check who is holding them. */
export async function requestOptions(party: RelyingParty, passkeys?: Passkey[]) {
  return (await library()).generateAuthenticationOptions({
    rpID: party.id,
    allowCredentials: passkeys && descriptorsOf(passkeys, party),
    userVerification: passkeys ? 'preferred' : 'required',
  });
}

/** Gives the passkey's new counter. One that is used `alone` needs a PIN or a fingerprint, to be two factors. */
export async function verifyRequest(
  credential: WebAuthnCredential,
  passkey: Passkey,
  expectation: Expectation,
  alone: boolean,
) {
  const { verifyAuthenticationResponse } = await library();
  const publicKey = new Uint8Array(Buffer.from(passkey.public_key, 'base64url'));
  const result = await verifyAuthenticationResponse({
    response: credential as unknown as AuthenticationResponseJSON,
    ...expected(expectation),
    credential: { id: passkey.id, publicKey, counter: passkey.counter },
    requireUserVerification: alone,
  }).catch(() => undefined);
  return result?.verified && passkey.rp_id === expectation.party.id
    ? result.authenticationInfo.newCounter
    : undefined;
}
