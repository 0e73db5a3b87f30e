import type { Page } from './page.js';

/** What a feature adds to the pages. */
export interface FeatureUi {
  pages: readonly Page[];
}
