import type { FeatureSettings } from '../../config/feature-settings.js';
import { duration } from '../../config/values/basic.js';
import { section } from '../../config/values/containers.js';

const schema = section({ retention: duration('1s').prefault('365d') });

declare module '../../config/schema.js' {
  interface FeatureKeys {
    audit: typeof schema;
  }
}

export const settings: FeatureSettings = { key: 'audit', after: 'log', schema };
