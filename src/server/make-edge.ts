import type { Config } from '../config/config.js';
import { dialectsOf } from '../dialects/all.js';
import type { Core } from '../flows/core.js';
import { Edge } from '../http/edge.js';
import { Entrances } from '../http/entrance.js';
import { sendErrorPage } from '../pages/error-page.js';

export function makeEdge(core: Core, config: Config, port: number, dialects = dialectsOf(config)): Edge {
  return new Edge(core, config, port, { entrances: new Entrances(dialects), sendErrorPage });
}
