import type { SecondFactorType } from '../../core/sign-in/second-factors.js';
import { removeRecoveryCodes } from './recovery-codes.js';
import { hasTotp, removeTotp } from './secrets.js';

declare module '../../core/sign-in/second-factors.js' {
  interface SecondFactorKinds {
    totp: true;
  }
}

export const secondFactorType: SecondFactorType = {
  kind: 'totp',
  isEnrolled: hasTotp,
  async removeAll(tx, userId) {
    await removeTotp(tx, userId);
    await removeRecoveryCodes(tx, userId);
  },
};
