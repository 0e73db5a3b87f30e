import { lazyModule } from '../../base/lazy-module.js';
import type { Feature } from '../feature.js';
import { settings } from './settings.js';
import type * as Ui from './ui.js';

export const feature: Feature = {
  name: 'sso',
  settings,
  ui: lazyModule<typeof Ui>('./ui.js', import.meta),
};
