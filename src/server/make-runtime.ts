import type { Config } from '../config/config.js';
import type { Dialect } from '../dialects/shared.js';
import type { Core } from '../core/services.js';
import { Edge } from '../http/runtime.js';
import { Entrances } from '../http/dialect.js';
import { sendErrorPage } from '../ui/error-page.js';

/** No reload changes them. */
export async function loadDialects(config: Config): Promise<Dialect[]> {
  return Object.keys(config.dialects).length > 0
    ? (await import('../dialects/all.js')).dialectsOf(config)
    : [];
}

export function makeEdge(core: Core, config: Config, port: number, dialects: Dialect[]): Edge {
  return new Edge(core, config, port, { entrances: new Entrances(dialects), sendErrorPage });
}
