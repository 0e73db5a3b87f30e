import { createRequire } from 'node:module';
import type * as Phones from 'libphonenumber-js';
import { InvalidValue, quote } from '../problems.js';
import { matching, scalar, simple } from './basic.js';

/** Names travel in comma-separated headers, and must look like what they are. */
const name = (kind: string) =>
  scalar(`the name of ${kind}`, (written) => {
    const invalid = (cause: string, fix: string) =>
      new InvalidValue(`the name ${quote(written)} ${cause}`, fix);
    if (written.includes(',')) throw invalid('has a comma', 'write one name; a list is written [a, b]');
    if (written.includes('*')) throw invalid('has a `*`', 'write each name in full; there are no wildcards');
    if (/[\p{Cc}\p{Cf}]|^\s|\s$/u.test(written)) {
      throw invalid('has a control character, or a space at one end', 'type the name again');
    }
    return written;
  });

export const roleName = name('a role');
export const permissionName = name('a permission');
export const tenantName = name('a tenant');
export const scopeTypeName = name('a scope type');
export const upstreamName = name('an upstream');

// Redis Cluster reads braces in a key as its hash tag, which the session store sets itself.
export const redisPrefix = matching(
  'a prefix with no braces or spaces, such as "gatehouse:"',
  /^[^{}\s\p{Cc}]+$/u,
);

export const mailAddress = matching(
  'an address, such as auth@example.com or "Acme <auth@example.com>"',
  /^([^\s@<>]+@[^\s@<>]+|[^<>\p{Cc}]*<[^\s@<>]+@[^\s@<>]+>)$/u,
);

export const phoneRegion = simple<string>('a two-letter country code, such as US or DE', (written) => {
  const { isSupportedCountry } = createRequire(import.meta.url)('libphonenumber-js') as typeof Phones;
  const code = written.toUpperCase();
  return isSupportedCountry(code) ? code : undefined;
});
