import { lstat, realpath, stat } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import { errorCode } from '../base/setup-error.js';
import type { Config, RouteConfig } from '../config/config.js';

export interface StaticFile {
  /** The real path, with symbolic links resolved. */
  path: string;
  /** The segments of its path from the folder. */
  names: string[];
}

const MISSING = new Set(['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP']);
/** Another gateway's config, or a spare copy of this one's, holds secrets too. */
const USUAL_CONFIG_NAME = /^gatehouse\.(?:ya?ml|json)\b/i;

/** Dotfiles are hidden, except `.well-known` at the top (RFC 8615). So are names with a NUL or a backslash, which a file system may misread. */
export function isHidden(names: readonly string[]): boolean {
  return names.some(
    (name, index) =>
      (name.startsWith('.') && !(index === 0 && name === '.well-known')) || /[\0\\]/.test(name),
  );
}

/** The files that a static route may serve. Open it for each request: a deployment may move a link. */
export class StaticFolder {
  private constructor(
    private readonly root: string,
    private readonly config: Config,
  ) {}

  static async open(folder: string, config: Config): Promise<StaticFolder | undefined> {
    const root = await unlessMissing(realpath(folder));
    return root === undefined ? undefined : new StaticFolder(root, config);
  }

  /** Returns undefined if there is no such file, or if it must not be served. */
  async find(wanted: readonly string[]): Promise<StaticFile | undefined> {
    const path = await unlessMissing(realpath(join(this.root, wanted.join(sep))));
    if (path === undefined || !contains(this.root, path)) return undefined;
    const names = await this.pathSegments(path);
    if (isHidden(names) || USUAL_CONFIG_NAME.test(names.at(-1) ?? '')) return undefined;
    const { dataDir, file, tls } = this.config;
    const [stats, ...own] = await Promise.all([
      unlessMissing(stat(path)),
      ...[dataDir, file, tls?.key].map((each) => this.realPathWithin(each)),
    ]);
    const isOwn = own.some((each) => each !== undefined && contains(each, path));
    return stats?.isFile() && !isOwn ? { path, names } : undefined;
  }

  /** Returns the routes whose folders lie inside this one and hold the file. */
  async innerRoutesOf(file: StaticFile): Promise<RouteConfig[]> {
    const routes = this.config.routes.filter((route) => route.static !== undefined);
    const folders = await Promise.all(routes.map((route) => this.realPathWithin(route.static)));
    return routes.filter((_route, index) => {
      const folder = folders[index];
      return folder !== undefined && folder !== this.root && contains(folder, file.path);
    });
  }

  /**
   * Kubernetes keeps a volume's files in a folder such as `..2026_01_31_10_00_00.123`, with a link `..data` to
   * it and a link through that for each file. Such a folder is no part of a file's address, and hides nothing.
   */
  private async pathSegments(path: string): Promise<string[]> {
    const names = relative(this.root, path).split(sep);
    const index = names.slice(0, -1).findIndex((name) => name.startsWith('..'));
    const isVolume =
      index !== -1 && (await unlessMissing(lstat(join(this.root, ...names.slice(0, index), '..data'))));
    return isVolume ? names.toSpliced(index, 1) : names;
  }

  private async realPathWithin(path: string | undefined): Promise<string | undefined> {
    const real = path === undefined ? undefined : await unlessMissing(realpath(path));
    return real !== undefined && contains(this.root, real) ? real : undefined;
  }
}

function contains(folder: string, path: string): boolean {
  const relativePath = relative(folder, path);
  return relativePath.split(sep, 1)[0] !== '..' && !isAbsolute(relativePath);
}

async function unlessMissing<T>(attempt: Promise<T>): Promise<T | undefined> {
  try {
    return await attempt;
  } catch (error) {
    if (MISSING.has(errorCode(error) ?? '')) return undefined;
    throw error;
  }
}
