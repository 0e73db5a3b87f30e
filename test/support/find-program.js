import { accessSync, constants, existsSync, readdirSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const DEBIAN_POSTGRES = '/usr/lib/postgresql';

/** @param {string} path */
function isExecutableFile(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * The program's full path, from PATH or from where Debian keeps servers.
 * @param {string} name
 */
export function findProgram(name) {
  const postgres = (existsSync(DEBIAN_POSTGRES) ? readdirSync(DEBIAN_POSTGRES) : [])
    .sort((a, b) => Number(b) - Number(a))
    .map((version) => join(DEBIAN_POSTGRES, version, 'bin'));
  return [...(process.env.PATH ?? '').split(delimiter).filter(Boolean), '/usr/sbin', ...postgres]
    .map((folder) => join(folder, name))
    .find(isExecutableFile);
}
