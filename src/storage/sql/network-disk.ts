import { statfsSync } from 'node:fs';
import type { Logger } from '../../base/logger.js';

/** The keys are the magic numbers in Linux's statfs(2). */
const NETWORK_FILE_SYSTEMS = new Map([
  [0x6969, 'NFS'],
  [0x517b, 'SMB'],
  [0xfe534d42, 'SMB'],
  [0xff534d42, 'SMB'],
  [0x00c36400, 'CephFS'],
  [0x5346414f, 'AFS'],
  [0x6b414653, 'AFS'],
  [0x0bd00bd0, 'Lustre'],
]);

/** SQLite's write-ahead log needs shared memory and locks, which a network file system does not give. */
export function warnOfNetworkDisk(dataDir: string, log: Logger): void {
  const fileSystem = detectNetworkFileSystem(dataDir);
  if (fileSystem === undefined) return;
  log.warn(
    { dataDir, fileSystem },
    `The data folder is on ${fileSystem}, where SQLite can corrupt its files. ` +
      'Move dataDir to a local disk, or set both `database` and `redis`',
  );
}

function detectNetworkFileSystem(path: string): string | undefined {
  try {
    // The number is signed on 32-bit systems.
    return NETWORK_FILE_SYSTEMS.get(Number(BigInt.asUintN(32, statfsSync(path, { bigint: true }).type)));
  } catch {
    // Some sandboxes forbid the call, and a warning is not worth a failed start.
    return undefined;
  }
}
