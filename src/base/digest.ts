import { createHash } from 'node:crypto';

/** For storing or naming something random. What a person chose needs a slow hash instead. */
export const sha256 = (text: string): string => createHash('sha256').update(text).digest('base64url');
