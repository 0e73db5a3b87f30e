import { randomInt } from 'node:crypto';

/**
 * Returns a random token version for an account that is loaded from a file. The session store may still hold
 * sessions of that user id that were revoked by incrementing the version, and reusing an earlier version would make
 * them valid again.
 */
export const randomTokenVersion = (): number => randomInt(1e6, 1e9);
