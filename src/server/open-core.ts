import { join } from 'node:path';
import { PasswordHasher } from '../accounts/password-hasher.js';
import { adoptRootKey, ensureRoot, RootKey } from '../accounts/root.js';
import { AuditLog } from '../audit/audit-log.js';
import type { Clock } from '../base/clock.js';
import { keepKeyFile, prepareDataDir } from '../base/data-dir.js';
import { Keyring } from '../base/keys.js';
import type { Logger } from '../base/logger.js';
import type { Config } from '../config/config.js';
import { openDatabase } from '../database/database.js';
import type { Core } from '../flows/core.js';
import { RoleCatalogue } from '../policy/roles.js';
import { Assertions } from '../sessions/assertions.js';
import { Authenticator } from '../sessions/authenticator.js';
import { Changes } from '../sessions/changes.js';
import { IdentityCache } from '../sessions/identity-cache.js';
import { Sessions } from '../sessions/sessions.js';
import { Standings } from '../sessions/standing.js';
import type { SessionStore } from '../sessions/store.js';
import { Tokens } from '../sessions/tokens.js';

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

type Closer = () => unknown;

export const rootKeyFile = (config: Config): string => join(config.dataDir, 'root-key');

/** The key in the environment wins, and is saved if there is no file yet. */
export function readRootKey(config: Config): string | undefined {
  if (config.root === false) return undefined;
  const saved = keepKeyFile(rootKeyFile(config), config.root.key);
  return config.root.key ?? saved;
}

/** Builds the core's parts and hands each what it needs. */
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

  const store = await openStore(config, clock, log, closers);
  closers.push(() => store.close());
  const changes = new Changes();
  if (purpose === 'serve') await store.onAnnouncement((ids) => changes.note(ids));

  const roles = new RoleCatalogue(config);
  const audit = new AuditLog(database, clock);
  const tokens = new Tokens(keyring);
  const standings = new Standings({ store, database, changes, clock, rootEnabled: config.root !== false });
  const sessions = new Sessions({ store, database, standings, changes, tokens, audit, clock, log });
  const cache = new IdentityCache({
    standings,
    changes,
    clock,
    roles,
    outageGrace: config.session.outageGrace,
  });
  const hasher = new PasswordHasher(config.signIn.bcryptCost);
  closers.push(
    () => cache.close(),
    () => hasher.close(),
  );

  return {
    config,
    roles,
    clock,
    log,
    database,
    audit,
    hasher,
    rootKey,
    store,
    tokens,
    sessions,
    cache,
    authenticator: new Authenticator({ sessions, store, cache, tokens, clock, log }),
    assertions: new Assertions(keyring, clock),
  };
}

async function openStore(
  config: Config,
  clock: Clock,
  log: Logger,
  closers: Closer[],
): Promise<SessionStore> {
  if (!config.redis) {
    const { openEmbeddedStore } = await import('../sessions/embedded-store.js');
    return openEmbeddedStore(config.dataDir, clock);
  }
  const { RedisConnection } = await import('../redis/connection.js');
  const { createRedisStore } = await import('../sessions/redis-store.js');
  const redis = await RedisConnection.open(config.redis, log);
  closers.push(() => redis.close());
  return createRedisStore(redis, clock);
}
