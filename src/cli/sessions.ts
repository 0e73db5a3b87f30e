import type { Command } from 'commander';

export function sessionsCommand(_parent: Command): void {}
