import { deflateRawSync } from 'node:zlib';
import { Site } from '../../src/http/site.js';
import { APP, load } from '../support/config-files.ts';

const site = new Site(load(APP).config, 8080);
const packed = (bytes) => `z1.${deflateRawSync(bytes).toString('base64url')}`;
const pathOfLength = (length) => '/'.padEnd(length, 'a');

describe('the address to return to after sign-in', () => {
  test.each([5_000, 65_000])(
    'is the front page if %i packed bytes would be over 16 KB once escaped',
    (count) => {
      const next = packed(Buffer.concat([Buffer.from('/'), Buffer.alloc(count, 0xff)]));
      expect(site.safeNext(next).slice(0, 20)).toBe('/');
    },
  );

  test.each([
    ['a path', pathOfLength],
    ['a whole URL', (length) => `${site.origin}/`.padEnd(length, 'a')],
  ])('is kept up to 16 KB and no further, as %s, packed or not', (_, ofLength) => {
    for (const encode of [String, packed]) {
      expect(site.safeNext(encode(ofLength(16_384)))).toHaveLength(16_384);
      expect(site.safeNext(encode(ofLength(16_385))).slice(0, 30)).toBe('/');
    }
  });
});
