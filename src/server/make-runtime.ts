import type { Config } from '../config/config.js';
import type { Dialect } from '../dialects/shared.js';
import type { Services } from '../core/services.js';
import { HttpRuntime } from '../http/runtime.js';
import { Entrances } from '../http/dialect.js';
import { sendErrorPage } from '../ui/error-page.js';

/** No reload changes them. */
export async function loadDialects(config: Config): Promise<Dialect[]> {
  return Object.keys(config.dialects).length > 0
    ? (await import('../dialects/all.js')).dialectsOf(config)
    : [];
}

export function makeRuntime(
  services: Services,
  config: Config,
  port: number,
  dialects: Dialect[],
): HttpRuntime {
  return new HttpRuntime(services, config, port, { entrances: new Entrances(dialects), sendErrorPage });
}
