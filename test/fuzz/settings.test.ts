import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { decodeText } from '../../src/base/text-file.js';
import { parseDuration } from '../../src/config/duration.js';
import { Findings } from '../../src/config/findings.js';
import { readDotEnv } from '../../src/config/sources/dot-env.js';
import { toVariables } from '../../src/config/sources/environment.js';
import { referencedNames, substitute } from '../../src/config/sources/substitute.js';
import { size } from '../../src/config/values/basic.js';
import { routePath } from '../../src/config/values/http.js';
import { addressRange, allowedOrigin, hostName } from '../../src/config/values/network.js';
import { addressReader } from '../../src/http/client-address.js';
import { parseDestination } from '../../src/http/inbound.js';
import { RouteTable } from '../../src/core/policy/route-table.js';
import {
  anyText,
  assertProperty,
  inAnyCase,
  concatenated,
  oneOf,
  textFromPieces,
  undefinedIfThrows,
} from '../support/fuzz.ts';
import { tempDir } from '../support/programs.ts';

const valueOf = (schema, text) => schema.safeParse(text).data;

describe('durations and sizes', () => {
  const UNITS = { ms: 1, s: 1e3, m: 6e4, h: 36e5, d: 864e5 };
  const part = fc.tuple(fc.nat(9999), oneOf(0, 0.5, 0.25), oneOf('', ' '), oneOf(...Object.keys(UNITS)));

  test('a duration is the sum of its parts', () =>
    assertProperty(fc.array(part, { minLength: 1, maxLength: 4 }), (parts) => {
      const text = parts.map(([whole, rest, gap, unit]) => `${whole + rest}${gap}${unit}`).join('');
      const sum = parts.reduce((total, [whole, rest, , unit]) => total + (whole + rest) * UNITS[unit], 0);
      expect(parseDuration(text)).toBe(Math.round(sum));
    }));

  test('a duration with anything else in it is refused, not read in part', () =>
    assertProperty(
      textFromPieces(['5m', '1s', '2ms', '7', '-', ',', 'M', 'w', 'e3', 'in', '٣'], 4),
      (text) => {
        const isDuration = /^(7*(5m|1s|2ms))+$/.test(text);
        expect(undefinedIfThrows('InvalidValue', () => parseDuration(text)) !== undefined).toBe(isDuration);
      },
    ));

  test('a size counts in powers of 1024, and is refused with anything else in it', () => {
    const POWERS = { '': 0, b: 0, k: 1, kb: 1, kib: 1, m: 2, mb: 2, mib: 2, g: 3, gb: 3, gib: 3 };
    const unit = inAnyCase(...Object.keys(POWERS), 'tb', 'bit', 'ib', 'kbb', 'e3', ',5mb');
    assertProperty(
      oneOf('', '', '', '-', '0x'),
      fc.nat(99_999),
      oneOf('', ' '),
      unit,
      (sign, amount, gap, written) => {
        const power = sign === '' ? POWERS[written.toLowerCase()] : undefined;
        const bytes = power === undefined ? undefined : amount * 2 ** (10 * power);
        expect(valueOf(size, `${sign}${amount}${gap}${written}`)).toBe(bytes);
      },
    );
  });
});

describe('a setting that is accepted', () => {
  const noise = fc.oneof(fc.constant(''), textFromPieces([...'.:/@*_-é。 \\#', ':443', '%41'], 2));
  const host = concatenated(noise, inAnyCase('app.example.com', 'bücher.example', '127.1', '[::1]'), noise);

  test('as a host is the one that a browser asks for', () =>
    assertProperty(host, (written) => {
      const name = valueOf(hostName, written);
      if (name) expect(parseDestination(new URL(`http://${written.trim()}`).host, '/').hostname).toBe(name);
    }));

  test('as an origin is the one that a browser sends, and has no wildcard', () =>
    assertProperty(concatenated(['https://', 'HTTP://', 'ftp://', ''], host), (written) => {
      const origin = valueOf(allowedOrigin, written);
      if (origin === undefined) return;
      expect(new URL(written).href).toMatch(/^https?:\/\/[^*@/]+\/[#?]?$/);
      expect(origin).toBe(new URL(written).origin);
    }));

  test("as a route's path never lets a browser's request for it match a less strict route", () =>
    assertProperty(
      concatenated(['/a'], textFromPieces([...'/bB.é +;:~"|', '%20', '%41', '%25', '%c3%a9'], 4)),
      (written) => {
        const routes = [{ path: '/' }, { path: valueOf(routePath, written) }];
        if (routes[1].path === undefined) return;
        const found = new RouteTable(routes).match(
          'a',
          'GET',
          new URL(`http://a${routes[1].path}/x`).pathname,
        );
        expect([routes[1], 'ambiguous']).toContain(found);
      },
    ));

  test('as a trusted proxy trusts its own address', () => {
    const bits = fc.oneof(fc.constant(''), concatenated(['/'], fc.integer({ min: 1, max: 130 })));
    assertProperty(fc.oneof(fc.ipV4(), fc.ipV4Extended(), fc.ipV6()), bits, (ip, suffix) => {
      const range = valueOf(addressRange, ip + suffix);
      if (range === undefined) return;
      const remoteAddress = ip.includes(':') ? new URL(`http://[${ip}]`).hostname.slice(1, -1) : ip;
      expect(addressReader([range])({ socket: { remoteAddress }, headers: {} }).viaTrustedProxy).toBe(true);
    });
  });
});

describe('variables', () => {
  const awkward = fc.oneof(textFromPieces([...'$}{:-# "\'\\a', '${A}', '$&', '$1', '\\n']), anyText());

  test('are filled in once, with their values as they are', () => {
    const piece = fc.oneof(
      textFromPieces([...'a}:- \n', '$a', '$&']).map((text) => ({ written: text, gives: () => text })),
      oneOf(
        { written: '$${A}', gives: () => '${A}' },
        { written: '${A}', name: 'A', gives: (value) => value },
        { written: '${A:-other}', name: 'A', gives: (value) => value },
        { written: '${UNSET:-$& a:-b}', name: 'UNSET', gives: () => '$& a:-b' },
      ),
    );
    assertProperty(fc.array(piece), concatenated(['v'], awkward), (pieces, value) => {
      const findings = new Findings('test');
      const settings = { list: [pieces.map(({ written }) => written).join('')] };
      expect(substitute(settings, [], [toVariables({ A: value }, '.')], findings)).toEqual({
        list: [pieces.map(({ gives }) => gives(value)).join('')],
      });
      expect(findings.problems).toEqual([]);
      expect(referencedNames(settings)).toEqual(pieces.flatMap(({ name }) => name ?? []));
    });
  });

  test('that are unset or malformed are reported, never kept as text or dropped', () =>
    assertProperty(
      textFromPieces(['a', '}', '${A}', '${UNSET}', '${', '${1}', '${A:a}', '${A:-${A}}'], 4),
      (text) => {
        const findings = new Findings('test');
        substitute(text, [], [toVariables({ A: 'value' }, '.')], findings);
        expect(findings.problems.length > 0).toBe(text.replaceAll('${A}', '-').includes('${'));
      },
    ));

  test('in a .env arrive as written, or the line is reported', () => {
    const folder = tempDir();
    const value = concatenated(['v'], textFromPieces([...'a=$#`"\\ é', '${A}'], 5), ['z']);
    const start = oneOf('A=', 'export A=', ' A = ', '# note\n\nA=');
    assertProperty(start, oneOf('', "'"), value, oneOf('\n', '\r\n'), (before, quote, text, end) => {
      writeFileSync(join(folder, '.env'), `${before}${quote}${text}${quote}${end}B=next${end}`);
      const findings = new Findings('test');
      const found = readDotEnv('gatehouse.yaml', folder, () => true, findings);
      expect(found.get('B').value).toBe('next');
      if (quote) expect([found.get('A').value, findings.problems]).toEqual([text, []]);
      else if (findings.problems.length === 0) expect(found.get('A').value).toBe(text.split(/ +#|# /)[0]);
    });
  });
});

describe('a text file', () => {
  const ENCODINGS = {
    'UTF-8': (text) => Buffer.from(text),
    'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
    'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
  };

  test('reads the same in every encoding, with or without a byte order mark', () =>
    assertProperty(
      anyText(),
      oneOf(...Object.keys(ENCODINGS)),
      oneOf('', '\uFEFF'),
      (rest, encoding, mark) => {
        const text = `username,email,name\r\n${rest.replaceAll('\0', '')}`;
        expect(decodeText(ENCODINGS[encoding](mark + text), 'file')).toBe(text);
      },
    ));

  test('is refused if any byte of it would be lost', () => {
    const byte = fc.oneof(oneOf(0x61, 0x0a, 0, 0xc3, 0xa9, 0xff, 0xfe, 0xd8), fc.nat(255));
    assertProperty(fc.array(byte, { maxLength: 8 }), (values) => {
      const bytes = Buffer.from(values);
      const text = undefinedIfThrows('TextFileError', () => decodeText(bytes, 'file'));
      if (text === undefined) return;
      const spellings = Object.values(ENCODINGS).flatMap((encode) =>
        [0, 1, 2, 3, 4].map((marks) => encode('\uFEFF'.repeat(marks) + text).toString('hex')),
      );
      expect(spellings).toContain(bytes.toString('hex'));
      expect(text).not.toContain('\0');
    });
  });
});
