import { z } from 'zod';
import { parseDuration } from '../duration.js';
import { InvalidValue, quote } from '../problems.js';
import { didYouMean } from '../suggest.js';

export function isMapping(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

export function describeKind(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (isMapping(value)) return 'a mapping';
  return typeof value === 'string' ? 'a single value' : `a value of type ${typeof value}`;
}

/**
 * A single value. `parse` gets it as text, whether it came from YAML, a variable or a program,
 * and throws InvalidValue. `expected` completes "write …".
 */
export function scalar<Output, Input = string>(expected: string, parse: (text: string) => Output) {
  return z.custom<Input>().transform((value, context) => {
    try {
      if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'boolean') {
        throw new InvalidValue(`${describeKind(value)} does not fit here`, `write ${expected}`);
      }
      const written = String(value);
      if (written.trim() === '') throw new InvalidValue('the value is empty', `write ${expected}`);
      return parse(written);
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      context.addIssue({ code: 'custom', message: error.reason, params: { fix: error.fix } });
      return z.NEVER;
    }
  });
}

/** A single value for which `parse` returns undefined when it is not what is `expected`. */
export function simple<Output, Input = string>(
  expected: string,
  parse: (text: string) => Output | undefined,
) {
  return scalar<Output, Input>(expected, (written) => {
    const value = parse(written.trim());
    if (value === undefined) throw new InvalidValue(`${quote(written)} is not valid`, `write ${expected}`);
    return value;
  });
}

export const matching = (expected: string, pattern: RegExp) =>
  simple(expected, (written) => (pattern.test(written) ? written : undefined));

export const text = scalar('some text', (written) => written);

export const filePath = matching('a path', /^\P{Cc}+$/u);

export const flag = simple<boolean, boolean>('true or false', (written) => {
  if (/^(true|yes|on)$/i.test(written)) return true;
  return /^(false|no|off)$/i.test(written) ? false : undefined;
});

export const integer = (min: number, max: number) =>
  simple<number, number>(`a whole number from ${min} to ${max}`, (written) => {
    const value = Number(written);
    return /^\d+$/.test(written) && value >= min && value <= max ? value : undefined;
  });

export function choice<const Option extends string>(...options: Option[]) {
  const expected = `one of ${options.join(', ')}`;
  return scalar<Option, Option>(expected, (written) => {
    const option = options.find((candidate) => candidate === written.trim().toLowerCase());
    if (option !== undefined) return option;
    throw new InvalidValue(
      `${quote(written)} is not valid`,
      didYouMean(written, options, `write ${expected}`),
    );
  });
}

export const duration = (min: string, max = '36500d') =>
  scalar('a duration, such as 30s', (written) => {
    const value = parseDuration(written);
    if (value < parseDuration(min)) throw new InvalidValue(`${written} is too short`, `write ${min} or more`);
    if (value > parseDuration(max)) throw new InvalidValue(`${written} is too long`, `write ${max} or less`);
    return value;
  });

/** Node fires a timer of more than 2^31 ms at once. */
export const timer = (min: string) => duration(min, '24d');

export const size = simple<number, string | number>(
  'a size, such as 10MB, 64KB or 512 (bytes)',
  (written) => {
    const [, amount, unit] = /^(\d+|\d+\.\d+(?= ?[kmg])) ?(?:([kmg])i?b?|b)?$/i.exec(written) ?? [];
    const bytes = Math.floor(Number(amount) * 1024 ** ' kmg'.indexOf(unit?.toLowerCase() ?? ' '));
    return Number.isSafeInteger(bytes) ? bytes : undefined;
  },
);

export const secret = scalar('32 or more random bytes', (written) => {
  if (Buffer.byteLength(written) >= 32) return written;
  throw new InvalidValue('the secret is shorter than 32 bytes', 'make one with `openssl rand -base64 32`');
});

export const nonEmptyList = <Item extends z.ZodType>(item: Item, fix: string) =>
  z.array(item).refine((list) => list.length > 0, { error: 'the list is empty', params: { fix } });

export const oneOrMore = <Item extends z.ZodType>(item: Item) =>
  z.union([item, nonEmptyList(item, 'list at least one')]);

export function asList<Item>(value: Item | Item[] | undefined): Item[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value];
}
