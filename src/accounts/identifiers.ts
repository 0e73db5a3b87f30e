import type { CountryCode } from 'libphonenumber-js';

export const IDENTIFIER_KINDS = ['username', 'email', 'phone'] as const;
export type IdentifierKind = (typeof IDENTIFIER_KINDS)[number];

/** Usernames keep their spelling, but are told apart only by this. */
export const usernameKey = (username: string): string => username.trim().normalize('NFKC').toLowerCase();

export const normalizeEmail = (email: string): string => email.trim().normalize('NFC').toLowerCase();

/** The number in E.164 form, or nothing if it cannot be one. */
export async function normalizePhone(phone: string, region: string | undefined): Promise<string | undefined> {
  const { parsePhoneNumberFromString } = await import('libphonenumber-js');
  const options = { defaultCountry: region as CountryCode | undefined, extract: false };
  const text = phone.trim().replace(/^\(\s*\+/, '+(');
  // People also leave the plus out, or dial 00 for it.
  const readings = [text, `+${text.replace(/^00/, '')}`].map((each) =>
    parsePhoneNumberFromString(each, options),
  );
  return (readings.find((each) => each?.isValid()) ?? readings.find((each) => each?.isPossible()))?.number;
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
