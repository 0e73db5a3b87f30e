import type * as Dictionaries from '@zxcvbn-ts/language-common';
import { invalidField } from '../../base/errors.js';
import { lazyModule } from '../../base/lazy-module.js';
import { MAX_PASSWORD_LENGTH } from './fields.js';

const loadDictionaries = lazyModule<typeof Dictionaries>('@zxcvbn-ts/language-common', import.meta);

let commonPasswords: Set<string> | undefined;

async function loadCommonPasswords(): Promise<Set<string>> {
  const { dictionary } = await loadDictionaries();
  return new Set(dictionary['passwords-common']);
}

export async function checkNewPassword(field: string, password: string, minLength: number): Promise<void> {
  if (/\p{Cs}/u.test(password)) throw invalidField(field, 'Must be well-formed Unicode text.');
  // In NFC, an accented letter counts as one character whether it was typed precomposed or with a combining accent.
  const { length } = Array.from(password.normalize('NFC'));
  if (length < minLength) throw invalidField(field, `Must be at least ${minLength} characters long.`);
  if (length > MAX_PASSWORD_LENGTH) {
    throw invalidField(field, `Must be at most ${MAX_PASSWORD_LENGTH} characters long.`);
  }
  if ((commonPasswords ??= await loadCommonPasswords()).has(password.normalize('NFKC').toLowerCase())) {
    throw invalidField(field, 'Is one of the most commonly used passwords. Choose another.');
  }
}
