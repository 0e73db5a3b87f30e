import type { Config } from '../config/config.js';
import type { Dialect } from '../http/dialect.js';
import { agencyDialect } from './agency.js';
import { consoleDialect } from './console.js';
import { dashboardDialect } from './dashboard.js';
import { deviceDialect } from './device.js';
import { posDialect } from './pos.js';

/** Returns the dialects that the config enables. */
export function createDialects(config: Config): Dialect[] {
  const { console, agency, dashboard, device, pos } = config.dialects;
  return [
    console && consoleDialect(config, console),
    agency && agencyDialect(config, agency),
    dashboard && dashboardDialect(config, dashboard),
    device && deviceDialect(config, device),
    pos && posDialect(config, pos),
  ].filter((dialect) => dialect !== undefined);
}
