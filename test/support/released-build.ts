import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { transformFileSync } from '@swc/core';
import { tempDir } from './programs.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** The oldest release whose nodes must be able to serve beside today's. It needs the dev dependency piscina. */
export const RELEASED_COMMIT = 'bc3ddc7';

/** False in a shallow clone, or in a copy with no git history. */
export const hasReleasedCommit = () =>
  spawnSync('git', ['cat-file', '-e', `${RELEASED_COMMIT}^{commit}`], { cwd: ROOT }).status === 0;

/** Builds that release from git's history, with today's packages and no type check. Returns the path of its command. */
export function buildRelease() {
  const folder = tempDir();
  const archive = execFileSync('git', ['archive', RELEASED_COMMIT, 'src', 'package.json'], {
    cwd: ROOT,
    maxBuffer: 2 ** 26,
  });
  execFileSync('tar', ['-x', '-C', folder], { input: archive });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  cpSync(join(folder, 'src/pages/assets'), join(folder, 'dist/pages/assets'), { recursive: true });

  const transform = {
    verbatimModuleSyntax: true,
    useDefineForClassFields: true,
    react: { runtime: 'automatic', importSource: 'preact' },
  };
  for (const file of readdirSync(join(folder, 'src'), { recursive: true }).filter((name) =>
    /\.tsx?$/.test(name),
  )) {
    const parser = { syntax: 'typescript', tsx: file.endsWith('x') };
    const { code } = transformFileSync(join(folder, 'src', file), {
      swcrc: false,
      jsc: { parser, transform, target: 'es2023' },
    });
    const output = join(folder, 'dist', file.replace(/\.tsx?$/, '.js'));
    mkdirSync(dirname(output), { recursive: true });
    writeFileSync(output, code);
  }
  return join(folder, 'dist/cli/main.js');
}
