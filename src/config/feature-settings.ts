import type { CheckName } from './checks/all.js';
import type { Check, RoleReference } from './checks/check.js';
import type { Draft, FeatureKey, Settings } from './schema.js';
import type { FeatureVariables } from './sources/gather.js';

/** A key that a feature owns, and the rules for its value. The feature's `settings.ts` exports one as `settings`. */
export type FeatureSettings = FeatureKey & {
  /** Rules that span several keys. Each runs after the gateway's check that `after` names, or else after all of them. */
  checks?: readonly { after?: CheckName; run: Check }[];
  /** Returns the roles that anyone can get by registering through this feature. */
  selfServiceRoles?: (draft: Draft) => RoleReference[];
  variables?: FeatureVariables;
  /** Returns the settings with this feature's relative paths made absolute, starting at `folder`. */
  resolvePaths?: (settings: Settings, folder: string) => Settings;
};
