import type { ServerResponse } from 'node:http';

/** Sets headers, given as alternating names and values, in place of any earlier ones of those names. */
export function setHeaders(response: ServerResponse, headers: readonly string[]): void {
  for (let index = 0; index < headers.length; index += 2) response.removeHeader(headers[index] ?? '');
  for (let index = 0; index < headers.length; index += 2) {
    response.appendHeader(headers[index] ?? '', headers[index + 1] ?? '');
  }
}

/** Once any header has been set, Node 20's own `writeHead` keeps only the last of a repeated one. */
export function writeHead(
  response: ServerResponse,
  status: number,
  statusText: string,
  headers: string[],
): void {
  if (response.getHeaderNames().length === 0) return void response.writeHead(status, statusText, headers);
  setHeaders(response, headers);
  response.writeHead(status, statusText);
}
