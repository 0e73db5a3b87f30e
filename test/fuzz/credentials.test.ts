import { createHmac } from 'node:crypto';
import fc from 'fast-check';
import { Keyring } from '../../src/base/keys.js';
import { Sealer } from '../../src/base/sealer.js';
import { ownBearerToken } from '../../src/http/bearer.js';
import { SessionCookies } from '../../src/http/cookies.js';
import { unverifiedDialectName, hasGatewayTokenPrefix, Tokens } from '../../src/core/sessions/tokens.js';
import {
  anyText,
  assertProperty,
  assertAsyncProperty,
  inAnyCase,
  concatenated,
  oneOf,
  textFromPieces,
} from '../support/fuzz.ts';
import { apiKeyCredentialType } from '../support/internals.ts';

const keyring = new Keyring(['a secret for the tests, of more than 32 bytes']);
const tokens = new Tokens(keyring);
const NOW = 1_800_000_000_000;

function issue({ entrance, userId = 'user', id = 'session', generation = 0, attributes = {} }, by = tokens) {
  const claims = { role: true, attributes: Object.keys(attributes) };
  const policy = { accessTtl: 60_000, idleTimeout: 120_000, maxAge: 180_000, entrance, claims };
  const times = { createdAt: NOW, rotatedAt: NOW, expiresAt: NOW + policy.maxAge };
  const record = { userId, id, generation, policy, ...times };
  return {
    access: by.issueAccess({ record, account: { roles: [], attributes } }, generation, NOW).value,
    refresh: by.issueRefresh(record).value,
  };
}

const OWN = issue({});
const OF_POS = issue({ entrance: 'pos' });
const TOKENS = [OWN.access, OWN.refresh, OF_POS.access];
const blank = oneOf('', '', ' ', '\t', '  ');

/** Inserts, removes or replaces one character. */
const edit = fc
  .tuple(fc.nat(), fc.nat(1), oneOf('', ...'AQgwBb9-_.=+/ \n\0é'))
  .map(([at, cut, put]) => (text) => {
    const position = Math.max(0, text.length - (at % (text.length + 1)));
    return text.slice(0, position) + put + text.slice(position + cut);
  });

describe('session cookies', () => {
  const dialects = [{ name: 'pos', cookieNames: { access: 'posAccess', refresh: 'posRefresh' } }];
  const cookies = new SessionCookies({ names: {}, sameSite: 'lax' }, true, dialects);
  const OUR_NAMES = ['__Host-accessToken', '__Host-refreshToken', 'posAccess', '__Host-gatehouse.device'];
  const APP_NAMES = [
    'a',
    'accessToken',
    '__host-accessToken',
    '__Host-accessToken2',
    'gatehouse',
    '__proto__',
  ];
  const value = fc.oneof(oneOf(...TOKENS), textFromPieces(['x', '=', '"', ',', '%3B', '\xe9', 'eyJ']));
  const jar = fc.array(fc.tuple(oneOf(...OUR_NAMES, ...APP_NAMES), value), { maxLength: 6 });
  const headerOf = (pairs) => pairs.map((pair) => pair.join('=')).join('; ');

  test("the app's cookies pass in order, and none of the gateway's under any name", () =>
    assertProperty(jar, (pairs) => {
      const theirs = pairs.filter(([name, text]) => APP_NAMES.includes(name) && !TOKENS.includes(text));
      expect(cookies.read(headerOf(pairs)).others).toBe(headerOf(theirs));
    }));

  test("a dialect's cookie counts only with that dialect's token, and only alone", () =>
    assertProperty(jar, (pairs) => {
      const under = (wanted, accepted = TOKENS) =>
        pairs.filter(([name, text]) => name === wanted && accepted.includes(text)).map(([, text]) => text);
      const own = { access: under('__Host-accessToken'), refresh: under('__Host-refreshToken') };
      const alone = own.access.length + own.refresh.length === 0;
      expect(cookies.read(headerOf(pairs))).toMatchObject(
        alone ? { access: under('posAccess', [OF_POS.access]), refresh: [] } : own,
      );
    }));

  // A browser guards the prefix only at the very start, so a sibling host can plant any other name.
  test('a name that only resembles a __Host- cookie signs nobody in', () => {
    const padding = textFromPieces([' ', '\t', '\xa0', '\x85', '\xc2', '"', '%20', ',', '$'], 2);
    assertProperty(padding, padding, (before, after) => {
      const { access, others } = cookies.read(`a=b; ${before}__Host-accessToken${after}=${OWN.access}`);
      expect(access).toEqual(/^[ \t]*$/.test(before + after) ? [OWN.access] : []);
      expect(others).toBe('a=b');
    });
  });

  test("an upstream's Set-Cookie is dropped if a browser would return it as one of the gateway's cookies", () =>
    assertProperty(
      concatenated(blank, ['', '', '='], blank, [...OUR_NAMES, ...APP_NAMES], blank, [
        '=x',
        '=x; Path=/',
        '=;a=b',
      ]),
      (setCookie) => {
        // RFC 6265bis, sections 5.6 and 5.8.3.
        const [name, ...rest] = setCookie.split(';')[0].split('=');
        const returnedAs = name.trim() || rest[0].trim();
        expect(cookies.isSetBy(setCookie)).toBe(OUR_NAMES.includes(returnedAs));
      },
    ));
});

test("a bearer token is the gateway's in any spelling of the scheme, and no other header is", () => {
  const ours = [...TOKENS, `ghk_${'0'.repeat(64)}`];
  const foreign = ['', 'abc', 'GHK_0', `x${OWN.access}`, 'eyJhbGciOiJIUzI1NiIsInR5cCI6IkpXVCJ9.e30.c2ln'];
  const scheme = inAnyCase('bearer', 'basic', 'token', 'bear', 'bearers');
  assertProperty(scheme, blank, oneOf(...ours, ...foreign), (written, gap, token) => {
    const isOurs = written.toLowerCase() === 'bearer' && ours.includes(token);
    expect(ownBearerToken(`${written} ${gap}${token}`, [apiKeyCredentialType])).toBe(
      isOurs ? token : undefined,
    );
  });
});

describe('tokens', () => {
  const kind = oneOf('access', 'refresh');
  const session = fc.record({
    entrance: oneOf(undefined, 'pos', 'agency', 'dashboard'),
    userId: fc.oneof(fc.uuid(), anyText(), oneOf('","via":"pos')),
    id: fc.uuid(),
    generation: fc.nat(),
    attributes: fc.dictionary(oneOf('shop', 'till'), anyText()),
  });
  const foreignTokens = new Tokens(new Keyring(['the secret of another gateway, just as long']));

  test('verify as what they were issued for, as no other kind and under no other secret', () =>
    assertProperty(session, kind, (given, which) => {
      const token = issue(given)[which];
      const { userId, id, generation, entrance } = given;
      expect(tokens.verify(which, [token])).toMatchObject([{ userId, id, generation, issuedAt: NOW }]);
      expect([hasGatewayTokenPrefix(token), unverifiedDialectName(token)]).toEqual([true, entrance]);
      expect(tokens.verify(which === 'access' ? 'refresh' : 'access', [token])).toEqual([]);
      expect(foreignTokens.verify(which, [token])).toEqual([]);
    }));

  test('are refused after any edit, even one that decodes to the same bytes', () =>
    assertProperty(kind, edit, (which, change) => {
      const edited = change(OWN[which]);
      expect(tokens.verify(which, [edited])).toHaveLength(edited === OWN[which] ? 1 : 0);
    }));

  test('cannot choose their algorithm or key, even if signed with the right one', () => {
    const [header, payload] = OWN.access.split('.');
    const changes = fc.record(
      { alg: oneOf('none', 'HS256', 'HS512', 'ES256'), kid: anyText(), jku: anyText(), jwk: fc.constant({}) },
      { requiredKeys: [] },
    );
    assertProperty(changes, oneOf('sha256', 'sha512', 'unsigned'), (changed, digest) => {
      const json = JSON.stringify({ ...JSON.parse(Buffer.from(header, 'base64url')), ...changed });
      const signed = `${Buffer.from(json).toString('base64url')}.${payload}`;
      const sign = () => createHmac(digest, keyring.derive('access')[0].bytes).update(signed);
      const token = `${signed}.${digest === 'unsigned' ? '' : sign().digest('base64url')}`;
      expect(tokens.verify('access', [token])).toHaveLength(token === OWN.access ? 1 : 0);
    });
  });

  test('assembled from arbitrary parts are rejected, and claim only a plain name as their dialect', () =>
    assertProperty(
      textFromPieces([...OF_POS.access.split('.'), OWN.access.split('.')[1], '.', '.', 'e30', '\0']),
      (text) => {
        expect(tokens.verify('access', [text])).toHaveLength(text === OF_POS.access ? 1 : 0);
        expect([undefined, 'pos']).toContain(unverifiedDialectName(text));
      },
    ));
});

test('an edited challenge decrypts to its original content, or not at all', async () => {
  const sealer = new Sealer(keyring.derive('challenge'));
  const sealed = await sealer.seal({ userId: 'user' });
  expect(await sealer.open(sealed)).toEqual({ userId: 'user' });
  await assertAsyncProperty(edit, async (change) => {
    expect([undefined, { userId: 'user' }]).toContainEqual(await sealer.open(change(sealed)));
  });
});
