import { createRequire } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { destination } from 'pino';
import type * as Pretty from 'pino-pretty';

export interface LogOutput {
  /** Takes one line of JSON, with its line end. */
  write(line: string): unknown;
}

export interface ClosableLogOutput extends LogOutput {
  /**
   * Gives the reader a moment to take what is left, and drops the rest. Resolves with false if a write is still
   * blocked in the kernel, in which case `process.exit` would wait for it.
   */
  close(): Promise<boolean>;
}

/** A slow reader of the log loses lines; it does not stall requests or fill the memory. */
const MAX_BUFFERED_BYTES = 16 * 1024 * 1024;
/** How long a process that is ending waits for the reader. */
const FLUSH_TIMEOUT_MS = 1000;
/** A write to a full pipe is retried every 100 ms, and gives up at its first retry after the deadline. */
const LAST_RETRY_MS = 300;

/** Passes the JSON on as it is, except to a terminal. */
export function logOutput(descriptor = 1): ClosableLogOutput {
  // When Node opens its own stream on a pipe, it makes the pipe non-blocking, so that a full one holds no thread.
  const output = openDescriptor(descriptor === 1 ? process.stdout.fd : descriptor);
  if (!isatty(descriptor)) return output;

  const { prettyFactory } = createRequire(import.meta.url)('pino-pretty') as typeof Pretty;
  const prettify = prettyFactory({ singleLine: true, translateTime: 'SYS:HH:MM:ss' });
  // JSON escapes the lower control characters, but terminals obey these too.
  return { ...output, write: (line) => output.write(prettify(line).replace(/[\x7f-\x9f]/g, '\ufffd')) };
}

function openDescriptor(dest: number): ClosableLogOutput {
  let giveUpAt = Infinity;
  const retryEAGAIN = () => performance.now() < giveUpAt;
  const stream = destination({ dest, sync: false, maxLength: MAX_BUFFERED_BYTES, retryEAGAIN });
  let [writing, failing] = [false, false];
  // A full disk or a closed terminal must not end the process.
  stream.on('error', () => (failing = true));
  stream.on('write', () => (failing = false));
  stream.on('drain', () => (writing = false));

  // pino calls this at exit, and by itself it would retry for ever.
  const flushSync = stream.flushSync.bind(stream);
  stream.flushSync = () => {
    if (failing || giveUpAt !== Infinity) return;
    giveUpAt = performance.now() + FLUSH_TIMEOUT_MS;
    try {
      flushSync();
    } catch {
      // The pipe stayed full, and there is nowhere to say so.
    }
  };

  return {
    write(line) {
      writing = true;
      return stream.write(line);
    },
    async close() {
      giveUpAt = performance.now() + FLUSH_TIMEOUT_MS;
      while (writing && !failing) {
        if (performance.now() > giveUpAt + LAST_RETRY_MS) return false;
        await sleep(5);
      }
      return true;
    },
  };
}
