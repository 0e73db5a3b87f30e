import { randomBytes } from 'node:crypto';
import { closeSync, fsyncSync, lstatSync, openSync, renameSync, rmSync } from 'node:fs';
import { describeFileError } from './data-dir.js';
import { SetupError } from './setup-error.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Makes a file that only its owner can read. `fill` writes a draft, which gets the name only once it is whole. */
export async function makeWholeFile(
  file: string,
  { force = false },
  fill: (draft: string) => Promise<void>,
): Promise<void> {
  const draft = `${file}.${randomBytes(6).toString('hex')}.part`;
  const discard = () => rmSync(draft, { force: true });
  const interrupted = (signal: NodeJS.Signals) => {
    discard();
    process.kill(process.pid, signal);
  };
  try {
    assertMissing(file, force);
    closeSync(openSync(draft, 'wx', 0o600));
    for (const signal of SIGNALS) process.once(signal, interrupted);
    try {
      await fill(draft);
      flush(draft);
      assertMissing(file, force);
      renameSync(draft, file);
    } finally {
      for (const signal of SIGNALS) process.off(signal, interrupted);
      discard();
    }
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    throw new SetupError(`Cannot write ${file}: ${describeFileError(error)}.`);
  }
}

function assertMissing(file: string, force: boolean): void {
  const existing = lstatSync(file, { throwIfNoEntry: false });
  if (!existing) return;
  if (!existing.isFile()) throw new SetupError(`${file} is a folder, a link or a device. Name a plain file.`);
  if (!force)
    throw new SetupError(`${file} exists already. Choose another name, or add --force to replace it.`);
}

function flush(file: string): void {
  const descriptor = openSync(file, 'r+');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
