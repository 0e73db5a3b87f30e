// Aliases until their importers have moved.
export { loadConfig } from '../server/load-config.js';
export type { ConfigSource } from './loader.js';
export { ConfigError } from './problems.js';
