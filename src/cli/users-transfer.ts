import type { Command } from 'commander';

export function addImportExport(_parent: Command): void {}
