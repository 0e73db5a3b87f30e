import { packNext } from '../http/long-addresses.js';

export type Query = Record<string, string | number | undefined>;

/** Appends the query parameters that have a value to the path. */
export function withQuery(path: string, query: Query = {}): string {
  const given = Object.entries(query).flatMap(([name, value]): [string, string][] =>
    value === undefined || value === ''
      ? []
      : [[name, name === 'next' ? packNext(String(value)) : String(value)]],
  );
  return given.length === 0 ? path : `${path}?${new URLSearchParams(given).toString()}`;
}
