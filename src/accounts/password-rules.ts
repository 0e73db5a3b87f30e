import { invalidField } from '../base/errors.js';
import { LONGEST_PASSWORD } from './fields.js';

export function checkNewPassword(field: string, password: string, shortest: number): void {
  if (/\p{Cs}/u.test(password)) throw invalidField(field, 'Must be well-formed Unicode text.');
  // Counted so that a letter is one character whether its accent was typed with it or after it.
  const { length } = Array.from(password.normalize('NFC'));
  if (length < shortest) throw invalidField(field, `Must be at least ${shortest} characters long.`);
  if (length > LONGEST_PASSWORD) {
    throw invalidField(field, `Must be at most ${LONGEST_PASSWORD} characters long.`);
  }
}
