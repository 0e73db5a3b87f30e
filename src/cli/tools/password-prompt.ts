import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { SetupError } from '../../base/setup-error.js';

/**
 * Reads a password from standard input or a prompt. It is never a flag, which other users and the shell's history
 * would see.
 */
export async function readPassword(fromStdin: boolean | undefined, what: string): Promise<string> {
  if (fromStdin) return (await text(process.stdin)).replace(/\r?\n$/, '');
  if (!process.stdin.isTTY) {
    throw new SetupError(
      `There is no terminal to ask for the ${what}. Pipe it in, and add --password-stdin.`,
    );
  }
  const silent = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: silent, terminal: true, historySize: 0 });
  const lines = terminal[Symbol.asyncIterator]();
  const ask = async (prompt: string) => {
    process.stderr.write(prompt);
    const line = await lines.next();
    process.stderr.write('\n');
    if (line.done) throw new SetupError('Cancelled.');
    return line.value;
  };
  try {
    const password = await ask(`New ${what}: `);
    if (password !== (await ask('Again: '))) throw new SetupError(`The two ${what}s differ.`);
    return password;
  } finally {
    terminal.close();
  }
}
