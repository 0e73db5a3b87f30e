import {
  createHash,
  createPrivateKey,
  createPublicKey,
  generateKeyPairSync,
  randomBytes,
  sign,
} from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';

const sha256 = (bytes) => createHash('sha256').update(bytes).digest();
const encode = (bytes) => Buffer.from(bytes).toString('base64url');
/** The user is present and verified (WebAuthn section 6.1). */
const VERIFIED = 0b101;
const HAS_CREDENTIAL = 0b1000000;

function newKey() {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  return { id: encode(randomBytes(16)), jwk: privateKey.export({ format: 'jwk' }) };
}

/** A passkey in software, for pages at `origin`. Pass an earlier one's `key` to be that passkey again. */
export function softwarePasskey(origin, key = newKey()) {
  const { id, jwk } = key;
  const privateKey = createPrivateKey({ key: jwk, format: 'jwk' });
  const { x, y } = createPublicKey(privateKey).export({ format: 'jwk' });
  const coordinate = (text) => new Uint8Array(Buffer.from(text, 'base64url'));
  const publicKey = isoCBOR.encode(
    new Map([
      [1, 2],
      [3, -7],
      [-1, 1],
      [-2, coordinate(x)],
      [-3, coordinate(y)],
    ]),
  );
  const clientData = (type, { challenge }) => Buffer.from(JSON.stringify({ type, challenge, origin }));
  const header = (flags) =>
    Buffer.concat([sha256(new URL(origin).hostname), Buffer.from([flags, 0, 0, 0, 0])]);
  const credential = (response) => ({ id, rawId: id, type: 'public-key', response });

  return {
    key,
    publicKey: encode(publicKey),

    /** What `navigator.credentials.create` answers. */
    create(options) {
      const rawId = Buffer.from(id, 'base64url');
      const attested = [Buffer.alloc(16), Buffer.from([0, rawId.length]), rawId, publicKey];
      const authData = new Uint8Array(Buffer.concat([header(VERIFIED | HAS_CREDENTIAL), ...attested]));
      const attestation = new Map([
        ['fmt', 'none'],
        ['attStmt', new Map()],
        ['authData', authData],
      ]);
      return credential({
        clientDataJSON: encode(clientData('webauthn.create', options)),
        attestationObject: encode(isoCBOR.encode(attestation)),
      });
    },

    /** What `navigator.credentials.get` answers. */
    get(options) {
      const [client, data] = [clientData('webauthn.get', options), header(VERIFIED)];
      return credential({
        clientDataJSON: encode(client),
        authenticatorData: encode(data),
        signature: encode(sign('sha256', Buffer.concat([data, sha256(client)]), privateKey)),
      });
    },
  };
}

/** Runs the first request of a ceremony, and returns the body for the second. */
export async function answerChallenge(respond, browser, path, json = {}) {
  const { challenge, options } = (await browser.send(`/auth${path}`, { json })).body;
  return { challenge, credential: respond(options) };
}

/** The origin that a gateway with no `publicUrl` expects passkeys to be used at. */
export const originOf = ({ url }) => url.replace('127.0.0.1', 'localhost');

/** Adds a passkey for whoever the browser is signed in as. */
export async function enrolPasskey(browser, origin = originOf(browser)) {
  const passkey = softwarePasskey(origin);
  const reply = await browser.post(
    '/auth/passkeys',
    await answerChallenge(passkey.create, browser, '/passkeys/options'),
  );
  if (reply.status !== 201) throw new Error(`Could not add a passkey: ${reply.text}`);
  return passkey;
}
