import { createRequire } from 'node:module';
import { isatty } from 'node:tty';
import { destination, pino, stdTimeFunctions } from 'pino';
import type * as Pretty from 'pino-pretty';
import type { Logger } from '../base/logger.js';
import type { LogLevel } from '../config/config.js';

export interface LogOutput {
  /** Takes one line of JSON, with its line end. */
  write(line: string): unknown;
}

/** Passes the JSON on as it is, except to a terminal. */
export function logOutput(descriptor = 1): LogOutput {
  // A slow reader of the log loses lines; it does not stall requests or fill the memory.
  const output = destination({ dest: descriptor, sync: false, maxLength: 16 * 1024 * 1024 });
  // Nor does a full disk or a closed terminal end the process, or hold it: pino's flush at exit would retry for ever.
  let failing = false;
  output.on('error', () => (failing = true));
  output.on('write', () => (failing = false));
  const flushSync = output.flushSync.bind(output);
  output.flushSync = () => {
    if (!failing) flushSync();
  };
  if (!isatty(descriptor)) return output;

  const { prettyFactory } = createRequire(import.meta.url)('pino-pretty') as typeof Pretty;
  const prettify = prettyFactory({ singleLine: true, translateTime: 'SYS:HH:MM:ss' });
  // JSON escapes the lower control characters, but terminals obey these too.
  return { write: (line) => output.write(prettify(line).replace(/[\x7f-\x9f]/g, '\ufffd')) };
}

let last = { at: 0, text: '' };

/** Under load many lines share a millisecond, and spelling it out is a quarter of what a line costs. */
function timestamp(): string {
  const at = Date.now();
  if (at !== last.at) last = { at, text: stdTimeFunctions.isoTime() };
  return last.text;
}

/** It writes to standard output, unless another descriptor or an output is given. */
export function createLogger(
  level: LogLevel,
  output: number | LogOutput = 1,
  everyLine?: Record<string, unknown>,
): Logger {
  return pino(
    {
      level,
      base: everyLine,
      timestamp,
      formatters: { level: (label) => ({ level: label }) },
    },
    typeof output === 'number' ? logOutput(output) : output,
  );
}
