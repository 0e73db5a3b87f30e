import { lazyModule } from '../../base/lazy-module.js';
import type { Feature } from '../feature.js';
import type * as Ui from './ui.js';

export const feature: Feature = {
  name: 'users',
  ui: lazyModule<typeof Ui>('./ui.js', import.meta),
};
