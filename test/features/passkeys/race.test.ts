import { createHash, generateKeyPairSync, sign } from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';
import { insertPasskey, removePasskeys } from '../../../src/features/passkeys/table.js';
import { askForPasskey, passkeyProof } from '../../../src/features/passkeys/proof.js';
import { openNodes } from '../../support/services.ts';
import { testClock } from '../../support/gateway.ts';

const PARTY = { id: 'localhost', origins: ['http://localhost'] };
const ID = 'cGFzc2tleQ';
const hash = (bytes) => createHash('sha256').update(bytes).digest();
const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });

/** What an authenticator that has checked its holder answers (WebAuthn section 6.1). */
function answer({ challenge }) {
  const clientData = Buffer.from(
    JSON.stringify({ type: 'webauthn.get', challenge, origin: PARTY.origins[0] }),
  );
  const data = Buffer.concat([hash(PARTY.id), Buffer.from([0b101, 0, 0, 0, 0])]);
  const signature = sign('sha256', Buffer.concat([data, hash(clientData)]), privateKey);
  const [clientDataJSON, authenticatorData] = [clientData, data].map((bytes) => bytes.toString('base64url'));
  return {
    id: ID,
    rawId: ID,
    type: 'public-key',
    response: { clientDataJSON, authenticatorData, signature: signature.toString('base64url') },
  };
}

test.each([
  ['is still there proves its user', false, 'root'],
  ['is removed while it is being checked proves nothing', true, undefined],
])('a passkey that %s', async (_, removed, proven) => {
  const [services] = await openNodes(1, {}, testClock());
  const [x, y] = ['x', 'y'].map(
    (part) => new Uint8Array(Buffer.from(publicKey.export({ format: 'jwk' })[part], 'base64url')),
  );
  const cose = isoCBOR.encode(
    new Map([
      [1, 2],
      [3, -7],
      [-1, 1],
      [-2, x],
      [-3, y],
    ]),
  );
  const row = {
    id: ID,
    user_id: 'root',
    name: 'Key',
    rp_id: PARTY.id,
    counter: 0,
    transports: '[]',
    created_at: 0,
    last_used_at: null,
  };
  await services.database.write((tx) =>
    insertPasskey(tx, { ...row, public_key: Buffer.from(cose).toString('base64url') }),
  );

  const { challenge, options } = await askForPasskey(services, PARTY, undefined, {});
  const proof = await passkeyProof(services, challenge, answer(options));
  if (removed) await services.database.write((tx) => removePasskeys(tx, 'root'));
  expect((await proof.verify())?.account.id).toBe(proven);
});
