import { sql, type RawBuilder } from 'kysely';

/** Removes letter case and accents, so that `garcia` finds García on every database. */
export function foldForSearch(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
}

/** Whether a column of folded text holds every word of the search, each taken literally. */
export function containsWords(column: string, search: string): RawBuilder<boolean> {
  // One character can fold to several words, and SQLite refuses an expression of over 1,000 terms.
  const words = new Set(foldForSearch(search).split(/\s+/));
  const patterns = [...words].map((word) => `%${word.replace(/[%_!]/g, '!$&')}%`);
  const tests = patterns.map((pattern) => sql`${sql.ref(column)} like ${pattern} escape '!'`);
  return sql<boolean>`(${sql.join(tests, sql` and `)})`;
}
