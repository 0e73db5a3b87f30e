import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stringify } from 'yaml';
import { createClients, ROOT_KEY } from './gateway.ts';
import { freePort, startProgram, tempDir, waitFor } from './programs.ts';

export const CLI = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** Runs the command to its end, with none of the developer's own GATEHOUSE_ variables. */
export function gatehouse(args, { input = '', env = {}, cwd = tempDir() } = {}) {
  return new Promise((resolve) => {
    const options = { cwd, env: { PATH: process.env.PATH, ...env }, maxBuffer: 2 ** 28 };
    const child = execFile(process.execPath, [CLI, ...args], options, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
    child.stdin.on('error', () => {}).end(input);
  });
}

/** Writes a config file, with quick password hashes and a free port unless the settings have one. */
export async function writeConfig(settings, file = join(tempDir(), 'gatehouse.yaml')) {
  const listen = settings.listen ?? `127.0.0.1:${await freePort()}`;
  const whole = { ...settings, listen, signIn: { bcryptCost: 4, ...settings.signIn } };
  writeFileSync(file, stringify(whole));
  return { file, settings: whole, port: Number(listen.split(':')[1]) };
}

/** `gatehouse serve` as a process of its own, on a file from `writeConfig`. */
export async function serve({ file, settings, port }, { env = {}, command = CLI } = {}) {
  const program = await startProgram(process.execPath, [command, 'serve', '--config', file], {
    port,
    env: { GATEHOUSE_ROOT_KEY: ROOT_KEY, ...env },
  });
  await waitFor(() => settings.log?.level || program.output().includes('listening'), 'the greeting');
  return { ...program, ...createClients(`http://127.0.0.1:${port}`, { authPath: settings.authPath }) };
}
