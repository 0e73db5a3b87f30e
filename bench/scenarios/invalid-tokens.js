import { randomBytes } from 'node:crypto';
import { startGatehouse } from '../contenders/gatehouse.js';
import { compare } from '../lib/compare.js';
import { printFigures } from '../lib/report.js';
import { RIG_PROGRAMS, startRig } from '../lib/rig.js';
import { timesAsFast, under } from '../lib/targets.js';

const FORGERIES_A_ROUND = 100_000;

/**
 * The most expensive kind to reject: both tokens are valid except for their signatures.
 * @param {string} cookie
 */
const forge = (cookie) => cookie.replace(/[\w-]{43}(?=;|$)/g, () => randomBytes(32).toString('base64url'));

/** @type {import('../run.js').Scenario} */
export default {
  title: 'Requests with random invalid tokens',
  programs: RIG_PROGRAMS,
  async run(lab) {
    const { setup, work } = await startRig(lab);
    const gatehouse = await startGatehouse(lab, setup, { name: 'valid tokens' });
    const real = gatehouse.cookies();
    const forger = {
      ...gatehouse,
      name: 'invalid tokens',
      cookies: () =>
        Array.from({ length: FORGERIES_A_ROUND }, (_, turn) => forge(real[turn % real.length] ?? '')),
      work: { ...work, reply: { status: 401, text: 'UNAUTHENTICATED' } },
    };
    const { valid, invalid } = await compare(lab, { valid: gatehouse, invalid: forger }, work);
    printFigures([invalid, valid], valid);
    return [
      timesAsFast(invalid, valid, 1),
      under('Resident MB added after the warm-up', invalid.memory.now - invalid.memory.warm, 20),
    ];
  },
};
