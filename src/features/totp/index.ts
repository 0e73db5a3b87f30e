import { lazyModule } from '../../base/lazy-module.js';
import type { Feature } from '../feature.js';
import type * as Api from './endpoints.js';
import { jobs } from './jobs.js';
import { findMissingSecrets } from './missing-secrets.js';
import { secondFactorType } from './second-factor.js';
import type * as Ui from './ui.js';

export const feature: Feature = {
  name: 'totp',
  api: lazyModule<typeof Api>('./endpoints.js', import.meta),
  ui: lazyModule<typeof Ui>('./ui.js', import.meta),
  jobs,
  secondFactorType,
  findMissingSecrets,
};
