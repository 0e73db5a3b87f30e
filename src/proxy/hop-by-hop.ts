/** RFC 9110 section 7.6.1, and the older names that are still in use. These headers concern one connection only. */
export const HOP_BY_HOP = new Set([
  'connection',
  'keep-alive',
  'proxy-authenticate',
  'proxy-authorization',
  'proxy-connection',
  'te',
  'trailer',
  'transfer-encoding',
  'upgrade',
]);

/** Returns the further headers that a `Connection` header declares hop-by-hop, in lower case. */
export function headersNamedByConnection(connection: string | undefined): string[] | undefined {
  if (connection === undefined || connection === 'keep-alive' || connection === 'close') return undefined;
  return connection.split(',').map((name) => name.trim().toLowerCase());
}

/** Returns the headers, given as alternating names and values, without those with one of these lower-case names. */
export function without(headers: readonly string[], names: readonly string[]): string[] {
  return headers.filter((_text, index) => !names.includes(headers[index - (index % 2)]?.toLowerCase() ?? ''));
}
