import type { Config } from '../../config/config.js';
import type { Snapshot } from '../prometheus.js';

/** What the primary can ask of a worker, with the answers. */
export interface Commands {
  start(config: Config): Promise<{ url: string; publicUrl: string }>;
  reload(config: Config): Promise<void>;
  measure(): Promise<Snapshot>;
}

export interface Command {
  id: number;
  name: keyof Commands;
  config?: Config;
}

export type Report =
  /** A message that is sent to a worker before it has reported this is lost. */
  | { kind: 'awake' }
  | { kind: 'answer'; id: number; result?: unknown; error?: string }
  /** The database came up late, and turned out to be unusable. */
  | { kind: 'unusable'; error: string };

/** The config's maps have no prototype, so that a look-up by any name is safe. Sending them in a message gives them one. */
export function withoutPrototypes<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value;
  Object.values(value).forEach(withoutPrototypes);
  if (Object.getPrototypeOf(value) === Object.prototype) Object.setPrototypeOf(value, null);
  return value;
}
