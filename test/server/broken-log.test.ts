import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';

const LOGGER = new URL('../../dist/server/logger.js', import.meta.url).href;

test('a log that cannot be written, as on a closed terminal or a full disk, does not delay the exit', async () => {
  const program = `
    const log = (await import(${JSON.stringify(LOGGER)})).createLogger('info');
    log.info({}, 'lost');
    setTimeout(() => { log.info({}, 'lost too'); log.info({}, 'and this'); process.exit(0); }, 500);`;
  const unwritable = openSync(process.execPath, 'r');
  const child = spawn(process.execPath, ['--input-type=module', '--eval', program], {
    stdio: ['ignore', unwritable, 'inherit'],
    timeout: 10_000,
    killSignal: 'SIGKILL',
  });
  closeSync(unwritable);

  expect(await once(child, 'exit')).toEqual([0, null]);
}, 20_000);
