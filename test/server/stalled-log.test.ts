import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants, openSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, writeConfig } from '../support/cli.ts';
import { times } from '../support/fleet.ts';
import { send } from '../support/http.ts';
import { atEnd, describeWith, tempDir, waitFor } from '../support/programs.ts';
import { startRedis } from '../support/redis.ts';

/** Serves with both outputs on a pipe that nobody reads, and logs more than the pipe holds. */
async function serveWithFullPipe(settings = {}) {
  const { file, port } = await writeConfig({ routes: [{ path: '/' }], shutdownTimeout: '2s', ...settings });
  const pipe = join(tempDir(), 'log');
  execFileSync('mkfifo', [pipe]);
  const descriptor = openSync(pipe, constants.O_RDWR);
  const child = spawn(process.execPath, [CLI, 'serve', '--config', file], {
    stdio: ['ignore', descriptor, descriptor],
    env: {},
  });
  atEnd(() => (child.kill('SIGKILL'), closeSync(descriptor)));
  const get = (path) => send(`http://127.0.0.1:${port}`, path, { agent: false });
  await waitFor(() => get('/auth/health/live'), 'the gateway');
  async function fillPipe() {
    for (const { status } of await times(100, () => get(`/auth/${'x'.repeat(2000)}`)))
      expect(status).toBe(404);
  }
  function terminate() {
    child.kill('SIGTERM');
    return once(child, 'exit', { signal: AbortSignal.timeout(15_000) });
  }
  return { descriptor, fillPipe, terminate };
}

describeWith(['mkfifo', 'redis-server'], "while nobody reads the log's pipe", () => {
  test.each([1, 2])('a gateway of %i processes goes on serving, and exits on SIGTERM', async (workers) => {
    const settings = workers > 1 ? { workers, redis: (await startRedis()).url } : {};
    const { fillPipe, terminate } = await serveWithFullPipe(settings);
    await fillPipe();
    expect(await terminate()).toEqual([0, null]);
  });

  test('SIGTERM ends the gateway even if another process has made the pipe blocking', async () => {
    const { descriptor, fillPipe, terminate } = await serveWithFullPipe();
    // Node switches a pipe to blocking mode when it passes it to a child as standard output.
    execFileSync('true', { stdio: ['ignore', descriptor, 'ignore'] });
    await fillPipe();
    expect(await terminate()).toEqual([null, 'SIGKILL']);
  });
});
