#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command } from 'commander';
import { isGatewayError } from '../base/errors.js';
import { SetupError } from '../base/setup-error.js';
import { auditCommand } from '../features/audit/commands.js';
import { backupCommand } from '../features/backup/backup-command.js';
import { checkCommand } from './check.js';
import { explainCommand } from './explain.js';
import { forgetSecretCommand } from './forget-secret.js';
import { healthCommand } from './health.js';
import { moveToPostgresCommand } from '../features/backup/move-command.js';
import { serveCommand } from './serve.js';
import { sessionsCommand } from '../features/users/session-commands.js';
import { usersCommand } from '../features/users/user-commands.js';

const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };

const program = new Command('gatehouse')
  .description('A cookie-based auth gateway for browser apps and their services')
  .version(version)
  .showHelpAfterError('Add --help to see the options.');
const commands = [
  serveCommand,
  checkCommand,
  explainCommand,
  healthCommand,
  usersCommand,
  sessionsCommand,
  auditCommand,
  backupCommand,
  moveToPostgresCommand,
  forgetSecretCommand,
];
for (const addTo of commands) addTo(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof SetupError) {
    console.error(error.message);
  } else if (isGatewayError(error)) {
    const lines = error.errors?.map(({ field, message }) => `${field}: ${message}`);
    console.error(lines?.join('\n') ?? [error.message, error.internal ?? []].flat().join(' '));
  } else {
    throw error;
  }
  process.exitCode = 1;
}
