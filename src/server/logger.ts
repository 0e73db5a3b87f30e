import { destination, pino, stdTimeFunctions } from 'pino';
import type { Logger } from '../base/logger.js';
import type { LogLevel } from '../config/config.js';

/** JSON lines, on standard output unless another descriptor is given. */
export function createLogger(level: LogLevel, descriptor = 1): Logger {
  return pino(
    {
      level,
      base: undefined,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    },
    // A slow reader of the log loses lines; it does not stall requests or fill the memory.
    destination({ dest: descriptor, sync: false, maxLength: 16 * 1024 * 1024 }),
  );
}
