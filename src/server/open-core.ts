import { join } from 'node:path';
import { adoptRootKey, ensureRoot, RootKey } from '../accounts/root.js';
import type { Clock } from '../base/clock.js';
import { keepKeyFile, prepareDataDir } from '../base/data-dir.js';
import { Keyring } from '../base/keys.js';
import type { Logger } from '../base/logger.js';
import { noMetrics } from '../base/metrics.js';
import type { Config } from '../config/config.js';
import { openDatabase } from '../database/database.js';
import type { Core } from '../flows/core.js';
import type { RedisConnection } from '../redis/connection.js';
import { Changes } from '../sessions/changes.js';
import type { SessionStore } from '../sessions/store.js';
import { assembleCore, type Closer } from './assemble-core.js';

interface Options {
  clock: Clock;
  log: Logger;
  /** A command that runs beside a gateway may not have its root key, and must not count as changing it. */
  purpose: 'serve' | 'command';
}

export interface OpenCore {
  core: Core;
  close: () => Promise<void>;
}

export const rootKeyFile = (config: Config): string => join(config.dataDir, 'root-key');

/** The key in the environment wins, and is saved if there is no file yet. */
export function readRootKey(config: Config): string | undefined {
  if (config.root === false) return undefined;
  const saved = keepKeyFile(rootKeyFile(config), config.root.key);
  return config.root.key ?? saved;
}

/** Opens the keys and the stores, and builds a core on them. */
export async function openCore(config: Config, options: Options): Promise<OpenCore> {
  const closers: Closer[] = [];
  const close = async () => {
    for (const closer of closers.splice(0).reverse()) await closer();
  };
  try {
    return { core: await assemble(config, options, closers), close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function assemble(config: Config, { clock, log, purpose }: Options, closers: Closer[]): Promise<Core> {
  prepareDataDir(config.dataDir);
  const [secret = keepKeyFile(join(config.dataDir, 'secret')), ...earlierSecrets] = config.secrets;
  const keyring = new Keyring([secret, ...earlierSecrets]);

  const database = await openDatabase(config);
  closers.push(() => database.close());
  const key = purpose === 'serve' ? readRootKey(config) : undefined;
  const rootKey = key === undefined ? undefined : new RootKey(key, keyring);
  await database.write(async (tx) => {
    await (purpose === 'serve' ? adoptRootKey(tx, rootKey, clock.now()) : ensureRoot(tx, clock.now()));
  });

  const redis = await openRedis(config, log);
  closers.push(() => redis?.close());
  const store = await openStore(config, clock, redis);
  closers.push(() => store.close());
  const changes = new Changes();
  if (purpose === 'serve') await store.onAnnouncement((ids) => changes.note(ids));

  const foundation = { config, clock, log, metrics: noMetrics, database, store, rootKey };
  return assembleCore({ ...foundation, keyring, changes, redis }, closers);
}

async function openRedis({ redis: config }: Config, log: Logger): Promise<RedisConnection | undefined> {
  return config && (await import('../redis/connection.js')).RedisConnection.open(config, log);
}

async function openStore(config: Config, clock: Clock, redis?: RedisConnection): Promise<SessionStore> {
  return redis
    ? (await import('../sessions/redis-store.js')).createRedisStore(redis, clock)
    : (await import('../sessions/embedded-store.js')).openEmbeddedStore(config.dataDir, clock);
}
