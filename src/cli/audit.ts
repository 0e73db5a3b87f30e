import type { Command } from 'commander';

export function auditCommand(_parent: Command): void {}
