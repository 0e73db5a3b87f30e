import { systemClock } from '../base/clock.js';
import type { Services } from '../core/services.js';
import { sourceOf, type ConfigFlags } from './tools/options.js';

/** Runs an administrative command on the same stores as the gateway, which may be running. */
export async function withServices(
  flags: ConfigFlags,
  work: (services: Services) => Promise<void>,
): Promise<void> {
  const { loadConfig } = await import('../config/load.js');
  const { createLogger } = await import('../server/logger.js');
  const { openServices } = await import('../server/open-services.js');
  const { config } = loadConfig({ ...sourceOf(flags), needsRoutes: false });
  const log = createLogger('warn', process.stderr.fd);
  const { services, close } = await openServices(config, { clock: systemClock, log, purpose: 'command' });
  try {
    await work(services);
  } finally {
    await close();
  }
}
