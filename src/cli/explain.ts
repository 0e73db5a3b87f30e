import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { SECOND, systemClock } from '../base/clock.js';
import { SetupError } from '../base/setup-error.js';
import { countedBy } from '../config/config.js';
import type { Explanation } from '../proxy/explain/explain.js';
import { withTemporaryFolder } from './temporary-folder.js';
import { subcommand, toConfigSource, withServingFlags, type ConfigFlags } from './tools/options.js';

interface ExplainFlags extends ConfigFlags {
  user?: string;
  tenant?: string;
  address?: string;
  json?: boolean;
}

export function explainCommand(program: Command): void {
  withServingFlags(
    subcommand(program, 'explain <method> <url>', 'say what would happen to a request, and why'),
  )
    .option('--user <name>', 'who asks: a username, e-mail address, phone or id (default: a stranger)')
    .option('--tenant <id>', "which of the user's tenants the request acts in")
    .option('--address <ip>', "the client's address (default: one in no network)")
    .option('--json', 'print the answer as JSON')
    .action(async (method: string, url: string, flags: ExplainFlags) => {
      const explanation = await explainRequest(method, url, flags);
      console.log(flags.json ? JSON.stringify(explanation) : toText(explanation));
    });
}

async function explainRequest(method: string, url: string, flags: ExplainFlags): Promise<Explanation> {
  const { loadConfig } = await import('../server/load-config.js');
  const { loadDialects, makeRuntime } = await import('../server/make-runtime.js');
  const { explain } = await import('../proxy/explain/explain.js');
  const { createLogger } = await import('../server/logger.js');
  const { openServices } = await import('../server/open-services.js');
  const { config } = loadConfig({ ...toConfigSource(flags), needsRoutes: false });
  if (config.routes.length === 0) {
    throw new SetupError('There are no routes to explain. Add --config FILE or --upstream URL.');
  }

  const dialects = await loadDialects(config);

  // This command must not create a data folder, so the real stores are opened only to look up a user.
  const { user } = flags;
  const database = user === undefined ? undefined : config.database;
  return withTemporaryFolder(async (tempDir) => {
    const dataDir = user !== undefined && !database && existsSync(config.dataDir) ? config.dataDir : tempDir;
    const { services, close } = await openServices(
      { ...config, dataDir, database, redis: dataDir === tempDir ? undefined : config.redis },
      { clock: systemClock, log: createLogger('warn', process.stderr.fd), purpose: 'command' },
    );
    const runtime = makeRuntime(services, config, config.listen.port, dialects);
    return explain(runtime, {
      method,
      url,
      user,
      tenant: flags.tenant,
      address: flags.address,
    }).finally(close);
  });
}

const LABEL_WIDTH = 10;

const toLines = (lines: string[] = []) => lines.join(`\n${' '.repeat(LABEL_WIDTH)}`);

function toText(explanation: Explanation): string {
  const { method, url, user, route, refusal, stopped, unmet, ...rest } = explanation;
  const { upstream, forwardAuth, static: files }: Partial<Explanation> = stopped ? {} : rest;
  const error = stopped ?? refusal;
  const rows = {
    Request: `${method} ${url}`,
    User: user
      ? withDetails(user.username ?? user.id, { roles: user.roles, tenant: user.tenant })
      : 'not signed in',
    Route: route ? describeRoute(route) : 'none',
    Decision: error ? `${stopped ? 'stopped' : 'deny'}, ${error.status} ${error.code}` : rest.decision,
    Why: stopped?.reason ?? rest.reason,
    Unmet: toLines(unmet),
    Upstream: upstream && `${upstream.name} (${upstream.urls.join(', ')})`,
    Target: upstream?.target,
    Files: files?.folder,
    Note: forwardAuth && 'The route serves forward auth only; a direct request gets 404.',
    Headers: toLines((upstream ?? forwardAuth)?.headers.map(([name, value]) => `${name}: ${value}`)),
  };
  return Object.entries(rows)
    .flatMap(([label, text]) => (text ? label.padEnd(LABEL_WIDTH) + text : []))
    .join('\n');
}

function describeRoute({
  host = '',
  path,
  exact,
  rateLimit,
  basicAuth,
  secondFactor,
  deviceBound,
  ...rest
}: NonNullable<Explanation['route']>): string {
  const rules = {
    ...rest,
    rateLimit:
      rateLimit &&
      `${rateLimit.requests} per ${rateLimit.per / SECOND}s by ${countedBy({ ...rest, rateLimit })}`,
    basicAuth: basicAuth && 'true',
    secondFactor: secondFactor && 'true',
    deviceBound: deviceBound && 'true',
  };
  return withDetails(`${host}${path}${exact ? ' exactly' : ''}`, rules);
}

function withDetails(name: string, details: Record<string, string | string[] | null | undefined>): string {
  const parts = Object.entries(details).flatMap(([key, value]) =>
    value?.length ? `${key}: ${[value].flat().join(', ')}` : [],
  );
  return parts.length > 0 ? `${name} (${parts.join('; ')})` : name;
}
