import { execFile } from 'node:child_process';
import { appendFileSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { sql } from 'kysely';
import { errorCode, SetupError } from '../../base/setup-error.js';
import { openPostgres } from './postgres.js';
import { systemAuthorities } from './postgres-tls.js';
import { NON_LIBPQ_PARAMETERS, parsePostgresUrl, withoutParameters, type TlsMode } from './postgres-url.js';

const LIBPQ_MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'];
const LIBPQ_MODE_FOR: Record<TlsMode, string> = {
  off: 'disable',
  opportunistic: 'prefer',
  unverified: 'require',
  'verify-ca': 'verify-ca',
  'verify-full': 'verify-full',
};

/** Writes the database, or only the schema that its URL names, as an SQL script that ends with `script`. */
export async function dumpPostgres(address: string, file: string, script: string): Promise<void> {
  const schema = await findSchema(address);
  const only = parsePostgresUrl(address).schema === undefined ? [] : [`--schema=${schema}`];
  const scratch = mkdtempSync(join(tmpdir(), 'gatehouse-backup-'));
  try {
    const { url, env } = forLibpq(address, scratch);
    const args = [
      '--no-owner',
      '--no-privileges',
      '--no-password',
      ...only,
      `--file=${file}`,
      `--dbname=${url}`,
    ];
    await promisify(execFile)('pg_dump', args, { env: { ...process.env, ...env } });
  } catch (error) {
    throw new SetupError(
      errorCode(error) === 'ENOENT'
        ? 'A backup of PostgreSQL needs pg_dump on PATH. Install the PostgreSQL client programs.'
        : `Cannot back up the database. ${(error as { stderr?: string }).stderr?.trim() ?? ''}`,
    );
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  appendFileSync(file, `SET search_path = ${schema};\n${script}`);
}

/** Describes the same connection in terms that every version of libpq knows. */
function forLibpq(address: string, scratch: string): { url: string; env: NodeJS.ProcessEnv } {
  const { mode, sslrootcert } = parsePostgresUrl(address).tls;
  const url = new URL(address);
  // Every user of the machine can read a program's arguments.
  const password = url.searchParams.get('password') ?? decodeURIComponent(url.password);
  url.password = '';
  const written = url.searchParams.get('sslmode') ?? process.env.PGSSLMODE ?? '';
  const sslmode = LIBPQ_MODES.includes(written) && sslrootcert !== 'system' ? written : LIBPQ_MODE_FOR[mode];

  // libpq has no certificate authorities of its own, and knows `system` only from version 16.
  let rootcert = sslrootcert ?? process.env.PGSSLROOTCERT;
  const lacksRoots = sslmode.startsWith('verify') && !existsSync(join(homedir(), '.postgresql', 'root.crt'));
  if (rootcert === 'system' || (rootcert === undefined && lacksRoots)) {
    rootcert = join(scratch, 'authorities.pem');
    writeFileSync(rootcert, systemAuthorities());
  }
  return {
    url: withoutParameters(url.href, [...NON_LIBPQ_PARAMETERS, 'password', 'sslmode', 'sslrootcert']),
    env: { PGSSLMODE: sslmode, PGSSLROOTCERT: rootcert, ...(password && { PGPASSWORD: password }) },
  };
}

/** Returns the schema that holds Gatehouse's tables, quoted for SQL. */
async function findSchema(address: string): Promise<string> {
  const database = openPostgres(address);
  try {
    const query = sql<{ name: string }>`
      select relnamespace::regnamespace::text as name from pg_class where oid = to_regclass('schema_versions')`;
    const [schema] = (await database.read((db) => query.execute(db))).rows;
    if (!schema) throw new SetupError('The database has no tables of Gatehouse. Check the database setting.');
    return schema.name;
  } finally {
    await database.close();
  }
}
