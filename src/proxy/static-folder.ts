import { lstat, realpath, stat } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import { codeOf } from '../base/setup-error.js';
import type { Config, RouteConfig } from '../config/config.js';

export interface StaticFile {
  /** With no symbolic link left in it. */
  path: string;
  /** The way to it from the folder. */
  names: string[];
}

const MISSING = new Set(['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP']);
/** Another gateway's config, or a spare copy of this one's, holds secrets too. */
const USUAL_CONFIG_NAME = /^gatehouse\.(?:ya?ml|json)\b/i;

/** Dotfiles, but for `.well-known` at the top (RFC 8615), and names that a file system may read as more. */
export function isHidden(names: readonly string[]): boolean {
  return names.some(
    (name, index) =>
      (name.startsWith('.') && !(index === 0 && name === '.well-known')) || /[\0\\]/.test(name),
  );
}

/** The files that a static route may give out. Open it for each request: a deployment may move a link. */
export class StaticFolder {
  private constructor(
    private readonly root: string,
    private readonly config: Config,
  ) {}

  static async open(folder: string, config: Config): Promise<StaticFolder | undefined> {
    const root = await unlessMissing(realpath(folder));
    return root === undefined ? undefined : new StaticFolder(root, config);
  }

  /** Nothing if there is no such file, or none that may be served. */
  async find(wanted: readonly string[]): Promise<StaticFile | undefined> {
    const path = await unlessMissing(realpath(join(this.root, wanted.join(sep))));
    if (path === undefined || !holds(this.root, path)) return undefined;
    const names = await this.namesOf(path);
    if (isHidden(names) || USUAL_CONFIG_NAME.test(names.at(-1) ?? '')) return undefined;
    const { dataDir, file, tls } = this.config;
    const [stats, ...own] = await Promise.all([
      unlessMissing(stat(path)),
      ...[dataDir, file, tls?.key].map((each) => this.realPathWithin(each)),
    ]);
    const isOwn = own.some((each) => each !== undefined && holds(each, path));
    return stats?.isFile() && !isOwn ? { path, names } : undefined;
  }

  /** The routes whose folders lie inside this one and hold the file. */
  async innerRoutesOf(file: StaticFile): Promise<RouteConfig[]> {
    const routes = this.config.routes.filter((route) => route.static !== undefined);
    const folders = await Promise.all(routes.map((route) => this.realPathWithin(route.static)));
    return routes.filter((_route, index) => {
      const folder = folders[index];
      return folder !== undefined && folder !== this.root && holds(folder, file.path);
    });
  }

  /**
   * Kubernetes keeps a volume's files in a folder such as `..2026_01_31_10_00_00.123`, with a link `..data` to
   * it and a link through that for each file. Such a folder is no part of a file's address, and hides nothing.
   */
  private async namesOf(path: string): Promise<string[]> {
    const names = relative(this.root, path).split(sep);
    const index = names.slice(0, -1).findIndex((name) => name.startsWith('..'));
    const isVolume =
      index !== -1 && (await unlessMissing(lstat(join(this.root, ...names.slice(0, index), '..data'))));
    return isVolume ? names.toSpliced(index, 1) : names;
  }

  private async realPathWithin(path: string | undefined): Promise<string | undefined> {
    const real = path === undefined ? undefined : await unlessMissing(realpath(path));
    return real !== undefined && holds(this.root, real) ? real : undefined;
  }
}

function holds(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep, 1)[0] !== '..' && !isAbsolute(way);
}

async function unlessMissing<T>(attempt: Promise<T>): Promise<T | undefined> {
  try {
    return await attempt;
  } catch (error) {
    if (MISSING.has(codeOf(error) ?? '')) return undefined;
    throw error;
  }
}
