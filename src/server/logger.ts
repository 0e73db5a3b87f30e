import { pino, stdTimeFunctions } from 'pino';
import type { Logger } from '../base/logger.js';
import type { LogLevel } from '../config/config.js';
import { logOutput, type LogOutput } from './log-output.js';

let last = { at: 0, text: '' };

/** Under load many lines share a millisecond, and formatting it is a quarter of what a line costs. */
function timestamp(): string {
  const at = Date.now();
  if (at !== last.at) last = { at, text: stdTimeFunctions.isoTime() };
  return last.text;
}

/** The logger writes to standard output, unless another descriptor or an output is given. */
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
