/**
 * Starts a Redis that saves nothing, and gives its URL.
 * @param {import('./lab.js').Lab} lab
 */
export async function startRedis(lab) {
  const port = await lab.freePort();
  const args = ['--bind', '127.0.0.1', '--port', String(port), '--save', ''];
  await lab.startOn('rig', 'redis-server', args, { port, cwd: lab.tempDir() });
  return `redis://127.0.0.1:${port}`;
}
