import type { Clock } from '../base/clock.js';
import { prepareDataDir } from '../base/data-dir.js';
import type { Logger } from '../base/logger.js';
import { noMetrics, type Metrics } from '../base/metrics.js';
import type { Config } from '../config/config.js';
import type { Services } from '../core/services.js';
import { ChangeTracker } from '../core/sessions/change-tracker.js';
import type { SessionStore } from '../core/sessions/store.js';
import { RootKey } from '../core/users/root.js';
import type { RedisConnection } from '../storage/redis/connection.js';
import { awaitDatabase } from '../storage/sql/await-database.js';
import { connectDatabase } from '../storage/sql/database.js';
import { warnOfNetworkDisk } from '../storage/sql/network-disk.js';
import { assembleServices, type Closer } from './assemble-services.js';
import { readKeyring, readRootKey } from './key-files.js';
import { prepareForCommand, prepareForServing } from './prepare-database.js';

interface Options {
  clock: Clock;
  log: Logger;
  metrics?: Metrics;
  /** A command that runs beside a gateway may not have its root key, and must not count as changing it. */
  purpose: 'serve' | 'command';
  /** If this is given, start-up does not fail while PostgreSQL is down. It is called if the database then proves unusable. */
  onUnusable?: (error: unknown) => void;
}

export interface OpenServices {
  services: Services;
  close: () => Promise<void>;
}

/** Opens the keys and the stores, and builds the services on them. */
export async function openServices(config: Config, options: Options): Promise<OpenServices> {
  const closers: Closer[] = [];
  const close = async () => {
    for (const closer of closers.splice(0).reverse()) await closer();
  };
  try {
    return { services: await assemble(config, options, closers), close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function assemble(config: Config, options: Options, closers: Closer[]): Promise<Services> {
  const { clock, log, metrics = noMetrics, purpose, onUnusable } = options;
  prepareDataDir(config.dataDir);
  const usesSqlite = config.database === undefined || config.redis === undefined;
  if (usesSqlite && purpose === 'serve') warnOfNetworkDisk(config.dataDir, log);
  const keyring = readKeyring(config);
  const key = purpose === 'serve' ? readRootKey(config) : undefined;
  const rootKey = key === undefined ? undefined : new RootKey(key, keyring);

  const connected = await connectDatabase(config);
  let database = connected;
  closers.push(() => database.close());
  const prepare = () =>
    purpose === 'serve'
      ? prepareForServing(connected, { config, keyring, rootKey, clock, log })
      : prepareForCommand(connected, clock);
  if (onUnusable && connected.kind === 'postgres') {
    database = await awaitDatabase(connected, prepare, { log, onUnusable });
  } else {
    await prepare();
  }

  const redis = await openRedis(config, log);
  closers.push(() => redis?.close());
  const store = await openStore(config, clock, redis);
  closers.push(() => store.close());
  const changes = new ChangeTracker();
  if (purpose === 'serve') await store.onInvalidation((ids) => changes.note(ids));

  const resources = { config, clock, log, metrics, database, store, rootKey };
  return assembleServices({ ...resources, keyring, changes, redis }, closers);
}

async function openRedis({ redis: config }: Config, log: Logger): Promise<RedisConnection | undefined> {
  return config && (await import('../storage/redis/connection.js')).RedisConnection.open(config, log);
}

async function openStore(config: Config, clock: Clock, redis?: RedisConnection): Promise<SessionStore> {
  return redis
    ? (await import('../core/sessions/redis-store.js')).createRedisStore(redis, clock)
    : (await import('../core/sessions/embedded-store.js')).openEmbeddedStore(config.dataDir, clock);
}
