import type { Endpoint } from '../http/api/endpoint.js';
import type { FeatureUi } from '../ui/feature-ui.js';

/** All that a feature offers. Its `index.ts` is loaded at start-up, so the larger parts are given as `lazyModule`s. */
export interface Feature {
  /** The name of its folder. */
  name: string;
  /** Its JSON routes, with paths below `authPath`. */
  api?: () => Promise<{ endpoints: readonly Endpoint[] }>;
  ui?: () => Promise<{ ui: FeatureUi }>;
}
