import type { Account } from '../users/account.js';
import { findAccount } from '../users/account-table.js';
import { recordMailProof } from '../users/email-provenance.js';
import { Refusal } from '../../base/errors.js';
import { deadChallenge, toAttempt } from './attempt.js';
import type { Core } from '../services.js';
import { lookUp } from '../users/find-account.js';
import { deviceBinding } from './new-device.js';
import { atLeisure } from '../../base/minimum-duration.js';
import type { Progress, Proof, SignInContext } from './types.js';

const METHOD = 'device_code';

/** The mailed code for the sign-in that answered with the challenge. */
export async function deviceCodeProof(
  core: Core,
  challenge: string,
  code: string,
  context: SignInContext,
): Promise<Proof> {
  const slot = await core.database.read((db) => core.codes.slotOf(db, 'device', challenge));
  const account = slot && (await core.database.read((db) => findAccount(db, slot.userId)));
  return account ? proofOf(core, { account }, slot.binding, code, context) : deadChallenge(METHOD);
}

/** The same at an entrance that has no challenges, where the user and the device name the sign-in. */
export async function deviceCodeProofByEmail(
  core: Core,
  email: string,
  code: string,
  context: SignInContext,
): Promise<Proof> {
  const proof = proofOf(core, await lookUp(core, ['email'], email), deviceBinding(context), code, context);
  return { ...proof, verify: () => atLeisure(proof.verify()) };
}

function proofOf(
  core: Core,
  who: { account?: Account; name?: string },
  binding: string,
  code: string,
  { client }: SignInContext,
): Proof {
  const { database, codes, audit, throttle } = core;
  const { account } = who;
  return {
    ...who,
    kind: 'mailed-code',
    method: METHOD,
    refusal: new Refusal('INVALID_CODE'),
    async verify() {
      if (!account) return undefined;
      const slot = { account, purpose: 'device', binding } as const;
      const earlier = await database.write(async (tx) => {
        const current = await findAccount(tx, account.id);
        if (current?.email !== account.email) return undefined;
        const progress = (await codes.check(tx, slot, code)) as Progress | undefined;
        if (!progress || !(await codes.spend(tx, slot, code))) return undefined;
        await recordMailProof(tx, current);
        const details = { device: progress.device?.name ?? progress.device?.model };
        await audit.record(tx, { type: 'device_verified', actor: account, target: account, client, details });
        return progress;
      });
      if (!earlier) return undefined;
      await throttle.forgive(await toAttempt(core, { kind: 'device-code-request', account }, client));
      return { account, earlier, passes: ['device'] };
    },
  };
}
