import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ConfigError } from '../../src/config/problems.js';
import { loadConfig, schema } from '../../src/server/load-config.js';
import { tempDir } from './programs.ts';

// The loader is private. Tests import it from here, so that a change of its signature is one edit.
export { ConfigError, loadConfig, schema };

export const SECRET = 'wKx3-made-up-for-the-tests-9fQz7LmP2';
export const UPSTREAMS = 'upstreams:\n  api: { url: http://127.0.0.1:3000 }\n';
export const APP = `${UPSTREAMS}routes:\n  - { path: /, upstream: api }\n`;

/** A source whose file is `gatehouse.yaml` in a new folder, with `files` beside it. */
export function fileSource(yaml, { files = {}, ...source } = {}) {
  const cwd = tempDir();
  for (const [name, content] of Object.entries({ 'gatehouse.yaml': yaml, ...files })) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), content);
  }
  return { file: 'gatehouse.yaml', cwd, env: {}, ...source };
}

export const load = (yaml, options?) => loadConfig(fileSource(yaml, options));

export function catchConfigError(attempt) {
  try {
    attempt();
  } catch (error) {
    if (error instanceof ConfigError) return error;
    throw error;
  }
  throw new Error('The configuration was accepted');
}

export const configProblems = (yaml, options?) => catchConfigError(() => load(yaml, options)).problems;

/** Expects exactly one problem, at `key`, whose cause or fix contains `words`. */
export function expectOneProblem(problems, key, words) {
  expect(problems.map((problem) => problem.key)).toEqual([key]);
  expect(`${problems[0].cause} ${problems[0].fix}`).toContain(words);
}
