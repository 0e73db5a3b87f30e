import type { z } from 'zod';
import { GatewayError, type FieldError } from '../base/errors.js';

const MAX_ERRORS = 20;

/** Returns the parsed input, or throws `INVALID_INPUT` with an error for each invalid field. */
export function parseInput<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input, { error: describeIssue });
  if (result.success) return result.data;
  const errors = result.error.issues
    .flatMap(toFieldErrors)
    .slice(0, MAX_ERRORS)
    .filter(({ field }, index, all) => all.findIndex((first) => first.field === field) === index);
  throw new GatewayError('INVALID_INPUT', { errors });
}

function toFieldErrors(issue: z.core.$ZodIssue): FieldError[] {
  const field = (path: PropertyKey[]) => path.map(String).join('.') || 'body';
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => ({
      field: field([...issue.path, key]),
      message: 'Is not a known field.',
    }));
  }
  const message = issue.code === 'invalid_key' ? issue.issues[0]?.message : issue.message;
  return [{ field: field(issue.path), message: message ?? issue.message }];
}

const TYPE_NAMES: Record<string, string> = {
  string: 'a string',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
  record: 'an object',
};

/** Returns a message that reads well after the field's name and never repeats the submitted value. */
function describeIssue(issue: z.core.$ZodRawIssue): string | undefined {
  const unit = issue.origin === 'string' ? ' characters long' : issue.origin === 'array' ? ' items long' : '';
  switch (issue.code) {
    case 'invalid_type':
      return issue.input === undefined
        ? 'Is required.'
        : `Must be ${TYPE_NAMES[issue.expected] ?? issue.expected}.`;
    case 'too_small':
      return unit && issue.minimum === 1 ? 'Must not be empty.' : `Must be at least ${issue.minimum}${unit}.`;
    case 'too_big':
      return `Must be at most ${issue.maximum}${unit}.`;
    case 'invalid_value':
      return `Must be ${issue.values.map(String).join(' or ')}.`;
    case 'invalid_union':
      return 'Has a type or value that is not allowed here.';
    default:
      return undefined;
  }
}
