import type { Config } from '../config/config.js';
import type { Dialect } from '../dialects/dialect.js';
import type { Core } from '../flows/core.js';
import { Edge } from '../http/edge.js';
import { Entrances } from '../http/entrance.js';
import { sendErrorPage } from '../pages/error-page.js';

/** No reload changes them. */
export async function loadDialects(config: Config): Promise<Dialect[]> {
  return Object.keys(config.dialects).length > 0
    ? (await import('../dialects/all.js')).dialectsOf(config)
    : [];
}

export function makeEdge(core: Core, config: Config, port: number, dialects: Dialect[]): Edge {
  return new Edge(core, config, port, { entrances: new Entrances(dialects), sendErrorPage });
}
