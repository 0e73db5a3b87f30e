import type { Cli } from '../../cli/tools/cli.js';
import { addSessionCommands } from './session-commands.js';
import { addUserCommands } from './user-commands.js';

export function addCommands(cli: Cli): void {
  addUserCommands(cli);
  addSessionCommands(cli);
}
