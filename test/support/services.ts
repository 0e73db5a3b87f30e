import { join } from 'node:path';
import { findAccount } from '../../src/core/users/account-table.js';
import { loadConfig } from '../../src/config/load.js';
import { ownPolicy } from '../../src/core/sign-in/sign-in.js';
import { openServices } from '../../src/server/open-services.js';
import { APP, fileSource } from './config-files.ts';
import { atEnd, tempDir } from './programs.ts';

const log = { debug() {}, info() {}, warn() {}, error() {} };

/** The cores of nodes that share their stores, with no HTTP in front. */
export async function openNodes(count, settings, clock) {
  const extra = Object.entries({ dataDir: join(tempDir(), 'data'), ...settings });
  const yaml = APP + extra.map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`).join('');
  const { config } = loadConfig(fileSource(yaml));
  const cores = [];
  while (cores.length < count) {
    const { services, close } = await openServices(config, { clock, log, purpose: 'serve' });
    atEnd(close);
    cores.push(services);
  }
  return cores;
}

/** Signs root in, with the configured lifetimes unless `policy` has others. */
export async function openSession(services, policy = {}) {
  const account = await services.database.read((db) => findAccount(db, 'root'));
  return services.sessions.open(account, {
    policy: { ...ownPolicy(services, 'cookie').session, ...policy },
    method: 'password',
    client: {},
  });
}
