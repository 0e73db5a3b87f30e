// Turns PostgreSQL's errors into one line with the cause and the fix.
import pg from 'pg';
import { errorCode, errorMessage, SetupError } from '../../base/setup-error.js';
import { matchCause, StoreFailure } from '../../base/store-failure.js';
import { NO_TLS_ON_SERVER } from './postgres-tls.js';

export const INSUFFICIENT_PRIVILEGE = '42501';
/** What a hot standby answers to a serializable transaction. */
export const FEATURE_NOT_SUPPORTED = '0A000';

const WRITE_FAILURES = { full: /^53100/, 'read-only': /^(25006|0A000)/, denied: /^42501/ };

const OWN_SCHEMA = 'add schema=gatehouse to the query of the database URL';

export const unavailable = (error: unknown): StoreFailure =>
  new StoreFailure(
    `PostgreSQL: ${errorMessage(error)}${connectionFix(error)}`,
    matchCause(errorCode(error) ?? '', WRITE_FAILURES),
  );

function connectionFix(error: unknown): string {
  const code = errorCode(error) ?? '';
  if (/SELF_SIGNED_CERT|^UNABLE_TO_(VERIFY_LEAF|GET_ISSUER)/.test(code)) {
    return (
      ". Add sslrootcert=FILE to the database URL, with the certificate of the server's authority, " +
      'or use sslmode=no-verify to encrypt without checking who answers'
    );
  }
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') {
    return (
      '. Use a host name that the certificate has, or check only its authority with ' +
      'sslmode=verify-ca&uselibpqcompat=true and sslrootcert=FILE in the database URL'
    );
  }
  if (errorMessage(error) === NO_TLS_ON_SERVER) {
    return '. Turn on TLS in the server, or use sslmode=disable in the database URL';
  }
  return errorMessage(error).startsWith('unsupported startup parameter')
    ? '. A pooler does not pass it on; to choose a schema, use schema=NAME in the database URL'
    : '';
}

/** Explains an error that occurred while tables were being created or changed. */
export function explainSchemaError(error: unknown, schema: string | undefined): unknown {
  if (!(error instanceof pg.DatabaseError)) return error;
  return new SetupError(
    `Cannot set up the tables in PostgreSQL: ${error.message}. ${schemaFix(error, schema)}`.trim(),
  );
}

function schemaFix({ code }: pg.DatabaseError, schema: string | undefined): string {
  switch (code) {
    case INSUFFICIENT_PRIVILEGE:
    case '3F000': // No schema on the search path can be used.
      return schema === undefined
        ? `Have the owner run GRANT USAGE, CREATE ON SCHEMA public TO the gateway's user, or ${OWN_SCHEMA} for a schema of that user's own.`
        : `Have the owner run CREATE SCHEMA "${schema}" AUTHORIZATION the gateway's user, or GRANT USAGE, CREATE ON SCHEMA "${schema}" TO that user.`;
    case '42P07': // A table or an index of that name exists.
    case '42710': // So does a type.
    case '42703': // A table of the right name has other columns.
      return `Another application has a table of the same name. Use an empty database, or ${
        schema === undefined ? OWN_SCHEMA : 'name another schema in the database URL'
      }.`;
    default:
      return '';
  }
}
