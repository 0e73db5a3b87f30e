import { send } from './http.ts';

/** The samples at a metrics address, as `{ 'name{labels}': value }`. */
export async function scrape(address) {
  const { text } = await send(`http://${address}`, '/metrics');
  return Object.fromEntries(
    [...text.matchAll(/^(\w.*) (\S+)$/gm)].map(([, name, value]) => [name, Number(value)]),
  );
}
