import type { CountryCode } from 'libphonenumber-js';
import type * as Phones from 'libphonenumber-js';
import { lazyModule } from '../../base/lazy-module.js';

const loadPhones = lazyModule<typeof Phones>('libphonenumber-js', import.meta);

export const IDENTIFIER_KINDS = ['username', 'email', 'phone'] as const;
export type IdentifierKind = (typeof IDENTIFIER_KINDS)[number];

/** Usernames keep their spelling, but are told apart only by this. */
export const usernameKey = (username: string): string =>
  username.trim().normalize('NFKC').toLowerCase().normalize('NFKC');

export const normalizeEmail = (email: string): string => email.trim().toLowerCase().normalize('NFC');

/** The number in E.164 form, or nothing if it cannot be one. */
export async function normalizePhone(phone: string, region: string | undefined): Promise<string | undefined> {
  const { parsePhoneNumberFromString } = await loadPhones();
  const options = { defaultCountry: region as CountryCode | undefined, extract: false };
  const text = phone.trim().replace(/^\(\s*\+/, '+(');
  const asWritten = parsePhoneNumberFromString(text, options);
  if (asWritten?.isValid()) return asWritten.number;
  // People also leave the plus out, or dial 00 for it.
  const withPlus = parsePhoneNumberFromString(`+${text.replace(/^00/, '')}`, options);
  return (withPlus?.isValid() ? withPlus : [asWritten, withPlus].find((each) => each?.isPossible()))?.number;
}

/** A stored number as it is dialled within the region. One from elsewhere keeps its country code. */
export async function nationalDigits(phone: string, region: string | undefined): Promise<string> {
  const { getCountryCallingCode } = await loadPhones();
  const home = `+${region === undefined ? '' : getCountryCallingCode(region as CountryCode)}`;
  return phone.slice(phone.startsWith(home) ? home.length : 1);
}

/** The form under which the identifier is stored and looked up. */
export async function identifierKey(
  kind: IdentifierKind,
  value: string,
  phoneRegion: string | undefined,
): Promise<string> {
  if (kind === 'phone') return (await normalizePhone(value, phoneRegion)) ?? value.trim();
  return kind === 'email' ? normalizeEmail(value) : usernameKey(value);
}
