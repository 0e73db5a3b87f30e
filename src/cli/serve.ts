import type { Command } from 'commander';
import { messageOf } from '../base/setup-error.js';
import type { RunningGateway } from '../gateway.js';
import { sourceOf, subcommand, withServingFlags, type ConfigFlags } from './options.js';

export function serveCommand(program: Command): void {
  withServingFlags(subcommand(program, 'serve', 'run the gateway')).action(serve);
}

async function serve(flags: ConfigFlags): Promise<void> {
  const { RunningGateway } = await import('../gateway.js');
  const gateway = await RunningGateway.open(sourceOf(flags));
  for (const signal of ['SIGTERM', 'SIGINT']) {
    // Once: a second signal ends the process without waiting. An embedding script may still hold it open.
    process.once(signal, () => void gateway.close().then(() => process.exit(0)));
  }
  process.on('SIGHUP', () => {
    try {
      gateway.reload();
    } catch (error) {
      gateway.log.error(
        { cause: messageOf(error) },
        'The config was not reloaded; the old rules stay in force',
      );
    }
  });
  try {
    await greet(gateway, await gateway.listen());
  } catch (error) {
    await gateway.close();
    throw error;
  }
}

async function greet({ config, publicUrl, log }: RunningGateway, url: string): Promise<void> {
  const { readRootKey, rootKeyFile } = await import('../server/open-core.js');
  const keySource =
    config.root && (config.root.key === undefined ? rootKeyFile(config) : 'GATEHOUSE_ROOT_KEY');
  if (!process.stdout.isTTY) {
    const signIn = keySource ? ` and sign in as root, with the key in ${keySource} as the password` : '';
    const fields = { url, publicUrl, rootKeyFile: config.root ? rootKeyFile(config) : undefined };
    log.info(fields, `Gatehouse is listening on ${url}. Open ${publicUrl}${signIn}`);
    return;
  }
  console.log(`\nGatehouse is listening on ${url}\n\n  Open      ${publicUrl}`);
  // Only a terminal sees the key; anything else may be a log.
  if (keySource)
    console.log(
      `  Username  root\n  Password  ${readRootKey(config) ?? ''}\n            (from ${keySource})`,
    );
  console.log();
}
