import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parse } from 'dotenv';
import { readTextFile } from '../../base/text-file.js';
import { tryFile, type Findings } from '../findings.js';
import { toVariables, type Variable } from './environment.js';
import { CURLY_QUOTES } from './yaml-text.js';

/** A line, or several where a quoted value spans them. The groups are the name and the value as written. */
const ENTRY =
  /[^\S\n]*(?:export\s+)?([\w.-]+)[^\S\n]*(?:=|:[^\S\n])[^\S\n]*((["'`])(?:\\\3|(?!\3)[^])*\3[^\S\n]*(?:#.*)?$|.*)|.+/gm;

/** Values that dotenv accepts silently, but probably not as they were meant. */
const LIKELY_MISTAKES = [
  CURLY_QUOTES,
  {
    pattern: /^(["'`])(?![^]*\1\s*(#.*)?$)/,
    cause: 'a quote is not closed at the end of the value',
    fix: 'close it',
  },
  {
    pattern: /^(?!["'`])([^#]*[^\s#])?#\S/,
    cause: 'a `#` starts a comment, and would cut the value short',
    fix: 'put the value in single quotes, or a space around the `#`',
  },
  {
    pattern: /^(?!')[^#]*\$\{/,
    cause: 'a `${…}` is not filled in within a .env file',
    fix: 'write the value out, or put it in single quotes to keep it as it is',
  },
];

/**
 * Reads the `.env` beside a config file, if there is one. Other programs may share it, so only a mistake
 * in a variable that `isNeeded` is an error.
 */
export function readDotEnv(
  configFile: string,
  cwd: string,
  isNeeded: (name: string) => boolean,
  findings: Findings,
): Map<string, Variable> {
  const source = join(dirname(configFile), '.env');
  const file = resolve(cwd, source);
  // A folder of this name is usually a Python environment.
  if (!existsSync(file) || statSync(file).isDirectory()) return new Map();
  const text =
    tryFile(
      () => readTextFile(file).replace(/\r\n?/g, '\n'),
      ({ reason, fix, line }) => findings.error([], reason, fix, { source, line }),
    ) ?? '';

  for (const { 0: entry, 1: name, 2: value = '', index } of text.matchAll(ENTRY)) {
    const origin = () => ({ source, line: text.slice(0, index).split('\n').length });
    if (name !== undefined) {
      const mistake = isNeeded(name) && LIKELY_MISTAKES.find(({ pattern }) => pattern.test(value));
      if (mistake) findings.error([name], mistake.cause, mistake.fix, origin());
    } else if (!/^\s*(#|$)/.test(entry)) {
      const report = entry.split(/\W+/).some(isNeeded) ? 'error' : 'warn';
      findings[report](
        [],
        'this line sets no variable',
        'write NAME=value, or start a comment with `#`',
        origin(),
      );
    }
  }
  return toVariables(parse(text), dirname(file), ` (in ${source})`);
}
