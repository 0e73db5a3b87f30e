import { Keyring, type MissingSecret } from '../base/keys.js';
import type { Cli } from '../cli/tools/cli.js';
import type { FeatureSettings } from '../config/feature-settings.js';
import type { EventDefinitions } from '../core/events/definitions.js';
import type { CredentialType } from '../core/sessions/bearer-credential.js';
import type { SecondFactorType } from '../core/sign-in/second-factors.js';
import type { Jobs } from '../core/sweep.js';
import type { Endpoint } from '../http/api/endpoint.js';
import type { Db } from '../storage/sql/tables.js';
import type { FeatureUi } from '../ui/feature-ui.js';

/**
 * Everything that a feature offers to the gateway. A feature's `index.ts` is loaded at start-up, so the larger parts
 * are given as `lazyModule`s.
 */
export interface Feature {
  /** The name of its folder. */
  name: string;
  /** Its key in the config file. */
  settings?: FeatureSettings;
  /** The events that it emits. */
  events?: EventDefinitions;
  /** Its JSON routes, with paths below `authPath`. */
  api?: () => Promise<{ endpoints: readonly Endpoint[] }>;
  /** Its pages, and what it adds to other features' pages. */
  ui?: () => Promise<{ ui: FeatureUi }>;
  addCommands?: (cli: Cli) => void;
  /** Deletes its expired rows during the periodic sweep. */
  jobs?: Jobs;
  /** A credential that clients send as a bearer token in place of a session. */
  credentialType?: CredentialType;
  secondFactorType?: SecondFactorType;
  /** Runs at start-up, for a feature that stores encrypted data. */
  findMissingSecrets?: (db: Db, keyring: Keyring) => Promise<MissingSecret[]>;
}
