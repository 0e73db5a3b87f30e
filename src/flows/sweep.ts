import { forgetOldPlaces } from '../accounts/known-places.js';
import type { Core } from './core.js';

/** Removes whatever has expired. Any number of nodes may run it at once. */
export async function sweep(core: Core): Promise<void> {
  const { database, totp } = core;
  while (await database.write((tx) => totp.reseal(tx)));
  await core.sessions.sweep();
  await database.write(async (tx) => {
    await core.codes.sweep(tx);
    await core.challenges.sweep(tx);
    await forgetOldPlaces(tx, core.clock.now());
  });
  await core.mailer.sweep();
  await core.audit.sweep(core.config.audit.retention);
}
