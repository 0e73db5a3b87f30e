import type { Feature } from '../feature.js';
import { addCommands } from './commands.js';
import { events } from './events.js';

export const feature: Feature = {
  name: 'backup',
  events,
  addCommands,
};
