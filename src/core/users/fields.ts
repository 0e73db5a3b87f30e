// What a user's fields may hold, whichever way they arrive.
import { z } from 'zod';
import { invalidField } from '../../base/errors.js';
import type { Profile } from './account.js';
import { normalizeEmail } from './identifiers.js';

/** Identity travels in headers, which upstreams limit. */
const MAX_IDENTITY_BYTES = 4096;
export const MAX_PASSWORD_LENGTH = 256;

/** One line of well-formed text. */
export const line = (longest: number) =>
  z
    .string()
    .trim()
    .max(longest)
    .refine((value) => !/[\p{Cc}\p{Cs}\u2028\u2029]/u.test(value), 'Must not contain control characters.');

const filledLine = (longest: number) => line(longest).min(1);

const attributeName = z
  .string()
  .regex(/^[A-Za-z][\w-]{0,63}$/, 'Must be a letter and then letters, digits, _ or -.');

export const fields = {
  username: filledLine(128).refine(
    // Invisible characters would let one name pass for another.
    (value) => !/\p{Default_Ignorable_Code_Point}/u.test(value),
    'Must not contain invisible characters.',
  ),
  email: filledLine(254)
    .regex(/^[^\s@<>(),;:"\\[\]]+@[^\s@<>(),;:"\\[\]]+$/, 'Must be an e-mail address.')
    .overwrite(normalizeEmail),
  phone: filledLine(40),
  name: filledLine(MAX_IDENTITY_BYTES),
  roles: z.array(filledLine(128)).overwrite((roles) => [...new Set(roles)]),
  tenant: filledLine(128),
  scope: z.strictObject({
    type: filledLine(64),
    id: z
      .union([filledLine(128), z.number()])
      .nullable()
      .default(null),
    label: filledLine(256).nullable().default(null),
  }),
  attributes: z.record(attributeName, z.union([line(MAX_IDENTITY_BYTES), z.number(), z.boolean(), z.null()])),
  /** Checked against the rules for new passwords only when it is one. */
  password: z
    .string()
    .min(1)
    .max(8 * MAX_PASSWORD_LENGTH),
  /** People paste codes with spaces and dashes in them. */
  code: z
    .string()
    .max(64)
    .overwrite((code) => code.replace(/[\s-]/g, ''))
    .min(1),
  pin: z.string().regex(/^\d{4,12}$/, 'Must be 4 to 12 digits.'),
};

export function checkIdentity(account: Profile): void {
  const { username, email, phone, name, roles, tenant, scope, attributes } = account;
  if (username === null && email === null && phone === null) {
    throw invalidField('username', 'A user needs a username, an email or a phone.');
  }
  const texts = {
    username,
    email,
    phone,
    name,
    tenant,
    roles: roles.join(),
    scope: Object.values(scope ?? {}).join(),
    attributes: Object.entries(attributes).join(),
  };
  const sizes = Object.entries(texts).map(([field, text]) => ({
    field,
    bytes: Buffer.byteLength(text ?? ''),
  }));
  const total = sizes.reduce((sum, { bytes }) => sum + bytes, 0);
  if (total > MAX_IDENTITY_BYTES) {
    const largest = sizes.reduce((a, b) => (b.bytes > a.bytes ? b : a));
    throw invalidField(
      largest.field,
      `The user's fields take ${total} bytes together, and ${MAX_IDENTITY_BYTES} (4 KB) is the limit.`,
    );
  }
}
