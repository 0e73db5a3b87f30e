import type { Command } from 'commander';

export function backupCommand(_parent: Command): void {}
