import { chownSync } from 'node:fs';
import { Agent } from 'node:http';
import { dirname } from 'node:path';
import { CLI, serve, writeConfig } from '../support/cli.ts';
import { createClients, PASSWORD, ROOT_KEY } from '../support/gateway.ts';
import { limitDescriptors, setLimit } from '../support/limits.ts';
import { unprivilegedUser } from '../support/postgres.ts';
import { atEnd, describeWith, startProgram, waitFor } from '../support/programs.ts';
import { startRedis } from '../support/redis.ts';

const SETTINGS = {
  upstreams: { app: { url: 'http://127.0.0.1:9' } },
  routes: [{ path: '/', upstream: 'app' }],
};
const UNKNOWN_USER = { json: { username: 'nobody-here', password: PASSWORD } };

/** Sends over one connection that is opened now, since a process with no descriptors can accept none. */
async function connectTo(gateway) {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  atEnd(() => agent.destroy());
  const send = (path, options) => gateway.send(path, { ...options, agent });
  expect((await send('/auth/health/live')).status).toBe(200);
  return send;
}

function expectOverloaded(reply) {
  expect([reply.status, reply.error, reply.headers['retry-after']]).toEqual([503, 'OVERLOADED', '2']);
}

describeWith(['prlimit'], 'a gateway that runs out of file descriptors', () => {
  test('answers 503 to each request that would load code or start a thread, and serves it afterwards', async () => {
    const gateway = await serve(await writeConfig(SETTINGS));
    const send = await connectTo(gateway);
    async function refusedThenServed(path, options, status) {
      // With a few left, a load could begin and then fail halfway.
      for (const spare of [0, 3]) {
        const lift = limitDescriptors(gateway, spare);
        expectOverloaded(await send(path, options));
        lift();
      }
      const reply = await send(path, options);
      expect([path, reply.status]).toEqual([path, status]);
      return reply;
    }

    // The API comes first, since a request for a page loads it too.
    await refusedThenServed('/auth/me', {}, 401);
    await refusedThenServed('/auth/sign-in', {}, 200);
    // The API is loaded by now, so this lacks only the hashing thread.
    await refusedThenServed('/auth/login', UNKNOWN_USER, 401);
    const headers = { authorization: `Bearer ${(await gateway.tokens()).accessToken}` };
    const addUser = (json) => refusedThenServed('/auth/admin/users', { headers, json }, 201);
    await addUser({ username: 'ada', password: PASSWORD });
    await addUser({ username: 'grace', phone: '+14152004321' });
    expect(await gateway.stop()).toEqual({ code: 0, signal: null });
  });

  test('loads a module of many files with few descriptors to spare', async () => {
    const gateway = await serve(await writeConfig(SETTINGS));
    const send = await connectTo(gateway);
    limitDescriptors(gateway, 16);
    expect((await send('/auth/me')).status).toBe(401);
  });
});

describeWith(['prlimit', 'setpriv'], 'a gateway that cannot start a thread', () => {
  test('answers 503 to sign-ins, and checks passwords again afterwards', async () => {
    const { file, port } = await writeConfig(SETTINGS);
    // The limit does not apply to root. The capability lets another user read the build wherever it is.
    const user = unprivilegedUser();
    if (user) chownSync(dirname(file), user.uid, user.gid);
    const asUser = user
      ? [`--reuid=${user.uid}`, `--regid=${user.gid}`, '--clear-groups'].concat(
          ['--inh-caps', '--ambient-caps'].map((flag) => `${flag}=+dac_override`),
        )
      : [];
    const args = [...asUser, process.execPath, CLI, 'serve', '--config', file];
    const program = await startProgram('setpriv', args, { port, env: { GATEHOUSE_ROOT_KEY: ROOT_KEY } });
    const { send } = createClients(`http://127.0.0.1:${port}`);

    setLimit(program, 'nproc', 1, user);
    const replies = await Promise.all([1, 2, 3].map(() => send('/auth/login', UNKNOWN_USER)));
    replies.forEach(expectOverloaded);
    setLimit(program, 'nproc', 4096, user);
    expect((await send('/auth/login', UNKNOWN_USER)).status).toBe(401);
    expect(await program.stop()).toEqual({ code: 0, signal: null });
  });
});

describeWith(['prlimit', 'redis-server'], 'a gateway with workers', () => {
  async function serveWithWorkers() {
    const gateway = await serve(
      await writeConfig({ ...SETTINGS, workers: 2, redis: (await startRedis()).url }),
    );
    const workers = () =>
      [...gateway.output().matchAll(/"pid":(\d+),"msg":"A worker is serving"/g)].map(([, pid]) => ({
        pid: Number(pid),
      }));
    const connectAnew = () =>
      gateway.send('/auth/health/live', { agent: false, signal: AbortSignal.timeout(1000) }).then(
        ({ status }) => status,
        () => undefined,
      );
    await waitFor(() => workers().length === 2, 'both workers to serve');
    return { gateway, workers, connectAnew };
  }

  test('takes connections again after its workers have run out of descriptors', async () => {
    const { gateway, workers, connectAnew } = await serveWithWorkers();
    const lifts = workers().map((worker) => limitDescriptors(worker, 0));
    expect(await Promise.all([1, 2, 3, 4].map(connectAnew))).toEqual(Array(4).fill(undefined));
    for (const lift of lifts) lift();
    await waitFor(connectAnew, 'a connection to be taken', 8000);
    expect(workers()).toHaveLength(2);
    expect(await gateway.stop()).toEqual({ code: 0, signal: null });
  });

  test('replaces a worker that died while the primary had no descriptors', async () => {
    const { gateway, workers } = await serveWithWorkers();
    const lift = limitDescriptors(gateway, 0);
    process.kill(workers()[0].pid, 'SIGKILL');
    await waitFor(() => gateway.output().includes('A worker could not start'), 'a failed start', 8000);
    lift();
    await waitFor(() => workers().length === 3, 'the replacement', 8000);
    expect(await gateway.stop()).toEqual({ code: 0, signal: null });
  });
});
