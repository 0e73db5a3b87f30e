// No container engine is needed: the Dockerfile's own steps are run, with a clean folder for each stage's root.
import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'yaml';
import { loadConfig } from '../support/config-files.ts';
import { createClients } from '../support/gateway.ts';
import { startUpstream } from '../support/http.ts';
import { freePort, startProgram, tempDir, waitFor } from '../support/programs.ts';

const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));
const read = (name) => readFileSync(join(CHECKOUT, name), 'utf8');
const instructions = [...read('Dockerfile').matchAll(/^([A-Z]+) (.*)$/gm)].map(([, name, text]) => [
  name,
  text,
]);
const last = (wanted) => instructions.findLast(([name]) => name === wanted)[1];
const imageEnv = Object.fromEntries(
  last('ENV')
    .split(' ')
    .map((pair) => pair.split('=')),
);

/** Returns the last stage's root folder. */
async function build() {
  const stages = {};
  let root, cwd;
  for (const [name, text] of instructions) {
    const words = text.split(' ');
    if (name === 'FROM') {
      root = stages[words.at(-1)] = tempDir();
      mkdirSync(join(root, 'usr/local/bin'), { recursive: true });
    } else if (name === 'WORKDIR') {
      mkdirSync((cwd = join(root, text)));
    } else if (name === 'COPY') {
      const stage = /^--from=(.*)/.exec(words[0]) && stages[words.shift().split('=')[1]];
      const target = words.pop();
      for (const source of words) {
        const to = join(cwd, target, target.endsWith('/') ? source : '');
        if (stage) {
          renameSync(join(stage, source), to);
          continue;
        }
        expect(read('.dockerignore').split('\n')).toContain(`!${source}`);
        cpSync(join(CHECKOUT, source), to, { recursive: true });
      }
    } else if (name === 'RUN') {
      // Only root can change a folder's owner.
      const command = text.replaceAll(' /', ` ${root}/`).replace(last('USER'), String(process.getuid()));
      const step = await startProgram('sh', ['-c', command], {
        cwd,
        env: { npm_config_prefer_offline: 'true' },
      });
      if ((await step.exited).code !== 0) throw new Error(`${text} failed:\n${step.output()}`);
    }
  }
  return root;
}

test('the Dockerfile’s steps make a gateway that runs on environment variables alone', async () => {
  const root = await build();
  const installed = (name) => existsSync(join(root, 'app/node_modules', name));
  expect(['express', 'typescript', 'jest'].map(installed)).toEqual([true, false, false]);
  expect(last('USER')).toMatch(/^[1-9]\d*:[1-9]\d*$/);
  expect(imageEnv).toMatchObject({
    GATEHOUSE_LISTEN: `0.0.0.0:${last('EXPOSE')}`,
    GATEHOUSE_DATA_DIR: last('VOLUME'),
  });

  const [port, dataDir] = [await freePort(), join(root, last('VOLUME'))];
  expect(statSync(dataDir).mode & 0o777).toBe(0o700);
  const env = {
    ...imageEnv,
    GATEHOUSE_LISTEN: `127.0.0.1:${port}`,
    GATEHOUSE_DATA_DIR: dataDir,
    GATEHOUSE_UPSTREAM: (await startUpstream()).url,
  };
  const start = ([command, ...args], options) =>
    startProgram(join(root, 'usr/local/bin', command), args, { cwd: join(root, 'app'), env, ...options });
  const health = async () =>
    (await (await start(JSON.parse(last('HEALTHCHECK').split(' CMD ')[1]))).exited).code;
  expect(await health()).toBe(1);

  const gateway = await start([...JSON.parse(last('ENTRYPOINT')), ...JSON.parse(last('CMD'))], { port });
  await waitFor(async () => (await health()) === 0, 'the health check to pass');
  const password = readFileSync(join(dataDir, 'root-key'), 'utf8').trim();
  const browser = await createClients(`http://127.0.0.1:${port}`).signIn({ username: 'root', password });
  expect((await browser.send('/')).body.headers['x-user-id']).toBe('root');
  const added = await browser.post('/auth/admin/users', {
    username: 'ada',
    password: 'plum orchard at dusk',
  });
  expect(added.status).toBe(201);
  expect(await gateway.stop()).toEqual({ code: 0, signal: null });
}, 240_000);

test('the compose file gives the image a config with no warning, that names its other services', () => {
  const { services } = parse(read('examples/compose/compose.yaml').replace(/\$\{.*?\}/g, 'ab'.repeat(32)));
  const { config, warnings } = loadConfig({ env: { ...imageEnv, ...services.gatehouse.environment } });
  const hosts = [config.upstreams.app.urls[0], config.redis.url, config.database].map(
    (url) => new URL(url).hostname,
  );
  expect([warnings, ['gatehouse', ...hosts]]).toEqual([[], Object.keys(services)]);
  expect(relative(CHECKOUT, resolve(CHECKOUT, 'examples/compose', services.gatehouse.build))).toBe('');
});
