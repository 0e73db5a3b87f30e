import { randomInt } from 'node:crypto';

/**
 * For an account that comes from a file. The session store may still hold sessions of that id which were
 * ended by a raise of its version, and going back to any earlier number would revive them.
 */
export const unusedTokenVersion = (): number => randomInt(1e6, 1e9);
