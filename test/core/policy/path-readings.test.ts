import { posix } from 'node:path';
import { unescape } from 'node:querystring';
import { parse } from 'node:url';
import fc from 'fast-check';
import { RouteTable } from '../../../src/core/policy/route-table.js';

const route = (path, more = {}) => ({ path, exact: false, stripPrefix: false, ...more });
const ROUTES = [
  route('/'),
  route('/admin'),
  route('/admin/pub'),
  route('/pub'),
  route('/pub', { exact: true }),
  route('/pub/keys'),
  route('/straße'),
  route('/café'),
  route('/app', { stripPrefix: true }),
  route('/app/admin', { stripPrefix: true }),
];
const table = new RouteTable(ROUTES);
const match = (path) => table.match('example.test', 'GET', path);

// The oracle shares nothing with the gateway: it is what servers do, built from Node's own parsers.
const unchangedOnError = (read) => (path) => {
  try {
    return read(path);
  } catch {
    return path;
  }
};
// Beside a stray `%`, `unescape` would garble the characters that are already decoded.
const decodeLeniently = (path) => unescape(path.replace(/[^ -~]+/g, encodeURIComponent));
const DECODERS = [decodeLeniently, unchangedOnError(decodeURI), unchangedOnError(decodeURIComponent)];
const PARSERS = [
  unchangedOnError((path) => new URL(path, 'http://base').pathname),
  unchangedOnError((path) => new URL(`http://base${path}`).pathname),
  (path) => (path.startsWith('//') ? path : unchangedOnError((each) => parse(each).pathname)(path)),
  posix.normalize,
  (path) => path.split('\\').join('/'),
  (path) => eachSegment(path, (segment) => segment.split(';')[0]),
  (path) => eachSegment(path, (segment) => segment.replace(/^ +| +$/g, '')),
  (path) => path.split(';')[0],
  (path) => path.split('\0')[0],
];
const COMPARISONS = [
  (text) => text,
  (text) => text.toLowerCase(),
  (text) => text.toUpperCase(),
  (text) => text.normalize('NFC'),
];
const eachSegment = (path, change) => path.split('/').map(change).join('/');

/** Returns every result of applying up to four steps to the path, at most two of them decoders. */
function readingsByServers(path) {
  const seen = new Set([path]);
  let front = [[path, 0]];
  for (let step = 0; step < 4; step++) {
    front = front
      .flatMap(([each, decodings]) => [
        ...PARSERS.map((read) => [read(each), decodings]),
        ...(decodings < 2 ? DECODERS.map((decode) => [decode(each), decodings + 1]) : []),
      ])
      .filter(([each]) => !seen.has(each) && seen.add(each));
  }
  return [...seen];
}

function routeByServer(path, compared) {
  const text = compared(path.replace(/(%[89a-f].)+/gi, (run) => unescape(run)).replace(/(?<=.)\/$/, ''));
  return ROUTES.filter(({ path: own, exact }) => {
    return text === compared(own) || (!exact && (own === '/' || text.startsWith(`${compared(own)}/`)));
  }).sort((a, b) => b.path.length - a.path.length || b.exact - a.exact)[0];
}

const NAMES = `admin pub keys app x ADMIN %61dmin %2561dmin ad%09min %E2%84%AAeys key%C5%BF stra%C3%9Fe
  stra%E1%BA%9Ee caf%C3%A9 cafe%CC%81 . .. %2e .%2E %252e%252e %25252e a.b`.split(/\s+/);
const SEPARATORS = '// \\ %2F %5C %252F ; ;x/ ;x %3B %3F %23 %00 %20 %20/ /%20 %0A / %'.split(' ');
const name = fc.oneof(fc.constantFrom('admin', 'pub', 'app', 'keys', 'x'), fc.constantFrom(...NAMES));
const separator = fc.oneof(fc.constant('/'), fc.constantFrom(...SEPARATORS));
const trickyPath = fc
  .tuple(
    fc.constantFrom('/', '/', '//', '/app/', '/app//', '/pub/'),
    fc.array(fc.tuple(fc.oneof(name, name, name, fc.constant('')), separator), { maxLength: 3 }),
    fc.oneof(name, fc.constant('')),
  )
  .map((parts) => parts.flat(2).join(''));

test('a path that is accepted resolves to the same route on every kind of server', () => {
  const outcomes = { refused: 0, passed: 0 };
  fc.assert(
    fc.property(trickyPath, (path) => {
      const chosen = match(path);
      if (chosen === 'ambiguous') return void outcomes.refused++;
      outcomes.passed++;
      const prefix = chosen.stripPrefix ? chosen.path : '';
      for (const reading of readingsByServers(path.slice(prefix.length) || '/')) {
        for (const compared of COMPARISONS) {
          const other = routeByServer(prefix + reading, compared);
          if (other !== chosen) throw new Error(`Passed to ${chosen.path}, but read as ${prefix}${reading}`);
        }
      }
    }),
    { seed: 20240607, numRuns: 10_000 },
  );
  expect(outcomes.refused).toBeGreaterThan(2000);
  expect(outcomes.passed).toBeGreaterThan(2000);
});

test('any text, escaped as an id below a route, matches that route', () => {
  const id = fc
    .oneof(fc.string({ unit: 'grapheme', maxLength: 40 }), fc.string({ maxLength: 12 }))
    .filter((text) => !/[/\\]\s*\./.test(text));
  fc.assert(
    fc.property(id, (text) => match(`/admin/items/id${encodeURIComponent(text)}`) === ROUTES[1]),
    { seed: 7, numRuns: 2000 },
  );
});

test.each([
  '/admin%3Fx',
  '/admin%23',
  '/admin%20',
  '/admin\xa0',
  '/ad%09min',
  '/pub/;x/y',
  '/stra%E1%BA%9Ee',
  '/cafe%CC%81',
  '/app//x/admin',
  `${'/'.repeat(30_000)}admin`,
  `/;${'x'.repeat(30_000)}/admin`,
  `/x/${'y'.repeat(30_000)}/%2e%2e/%2e%2e/admin`,
])('ambiguous path %# is rejected', (path) => {
  expect(match(path)).toBe('ambiguous');
});

test('a path with too many possible interpretations to check is rejected', () => {
  expect(match(`/x/${'y'.repeat(30_000)}/a//b\\c;d/%2541%00%3F%09`)).toBe('ambiguous');
});

test.each([
  [route('/health', { exact: true, stripPrefix: true }), '/health'],
  [route('/100%25'), '/100%25/x'],
  [route('/voilà', { exact: true }), '/voil%C3%A0'],
  [route('/café', { stripPrefix: true }), '/caf\xc3\xa9/x'],
  [route('/my files'), '/my%20files/a%20b'],
])('the path %j is accepted', (only, path) => {
  expect(new RouteTable([route('/'), only]).match('example.test', 'GET', path)).toBe(only);
});
