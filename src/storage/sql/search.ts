import { sql, type RawBuilder } from 'kysely';

/** Removes letter case and accents, so that `garcia` finds García on every database. */
export function foldForSearch(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
}

/** Splits folded text into words. A word that is part of another adds nothing to a search, and is left out. */
export function toWords(folded: string): string[] {
  const words = [...new Set(folded.split(/\s+/))].filter((word) => word !== '');
  return words.filter((word) => !words.some((other) => other !== word && other.includes(word)));
}

const escapeForLike = (text: string) => text.replace(/[%_!]/g, '!$&');

/** Whether the text holds every word, each taken literally. */
export function containsAll(text: RawBuilder<unknown>, words: string[]): RawBuilder<boolean> {
  const patterns = words.map((word) => `%${escapeForLike(word)}%`);
  const tests = patterns.map((pattern) => sql`${text} like ${pattern} escape '!'`);
  return tests.length === 0 ? sql`true` : sql`(${sql.join(tests, sql` and `)})`;
}

/** Whether a column of folded text holds every word of the search. */
export const containsWords = (column: string, search: string): RawBuilder<boolean> =>
  containsAll(sql.ref(column), toWords(foldForSearch(search)));

/** Whether a column of folded text ends with this text. */
export const endsWith = (column: string, text: string): RawBuilder<boolean> =>
  sql`${sql.ref(column)} like ${`%${escapeForLike(foldForSearch(text))}`} escape '!'`;
