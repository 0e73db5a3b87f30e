import type { Cli } from '../../cli/tools/cli.js';
import { addBackupCommand } from './backup-command.js';
import { addMoveCommand } from './move-command.js';

export function addCommands(cli: Cli): void {
  addBackupCommand(cli);
  addMoveCommand(cli);
}
