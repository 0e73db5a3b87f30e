import { existsSync, readFileSync } from 'node:fs';
import { createSecureContext, rootCertificates, type ConnectionOptions, type SecureContext } from 'node:tls';
import { MINUTE } from '../../base/clock.js';
import { errorCode, errorMessage } from '../../base/setup-error.js';
import type { TlsSettings } from './postgres-url.js';

/** Where Debian and Alpine, Red Hat, SUSE, and macOS and the BSDs keep their certificate authorities. */
const SYSTEM_BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];
/** After this long, new connections see renewed certificate files, and try TLS again if the server had none. */
const RECHECK_INTERVAL_MS = MINUTE;

export const NO_TLS_ON_SERVER = 'The server does not support SSL connections';
/** pg_hba.conf has no line for this user with TLS, or none without. */
const REJECTED_BY_HBA = '28000';

/** The TLS options for each new connection to one server. */
export class PostgresTls {
  private context?: SecureContext;
  private readAt = -Infinity;
  private plainUntil = -Infinity;

  constructor(private readonly settings: TlsSettings) {}

  /** Call `readFiles` first. This must not throw, since the pool makes connections inside event handlers. */
  get options(): ConnectionOptions | false {
    const { mode } = this.settings;
    if (mode === 'off' || this.isFallingBack) return false;
    const options = { secureContext: this.context };
    if (mode === 'verify-full') return options;
    return mode === 'verify-ca'
      ? { ...options, checkServerIdentity: () => undefined }
      : { ...options, rejectUnauthorized: false };
  }

  get isFallingBack(): boolean {
    return performance.now() < this.plainUntil;
  }

  readFiles(): void {
    const { mode, sslrootcert, sslcert, sslkey, sslpassword } = this.settings;
    if (mode === 'off' || !(sslrootcert ?? sslcert ?? sslkey)) return;
    if (performance.now() < this.readAt + RECHECK_INTERVAL_MS) return;
    try {
      this.context = createSecureContext({
        ca: sslrootcert === 'system' ? systemAuthorities() : readNamedFile('sslrootcert', sslrootcert),
        cert: readNamedFile('sslcert', sslcert),
        key: readNamedFile('sslkey', sslkey),
        passphrase: sslpassword,
      });
    } catch (error) {
      // The files may be halfway through a renewal.
      if (!this.context) throw error;
    }
    this.readAt = performance.now();
  }

  /** With no `sslmode`, a connection that was refused is tried the other way. Returns whether to try again. */
  switchAfter(error: unknown, wasFallingBack: boolean): boolean {
    const code = errorCode(error) ?? '';
    const dependsOnTls =
      errorMessage(error) === NO_TLS_ON_SERVER ||
      code === REJECTED_BY_HBA ||
      /^(ERR_SSL_|EPROTO$)/.test(code);
    if (this.settings.mode !== 'opportunistic' || !(dependsOnTls || wasFallingBack)) return false;
    this.plainUntil = wasFallingBack ? -Infinity : performance.now() + RECHECK_INTERVAL_MS;
    return true;
  }
}

/** Returns the operating system's certificate authorities and Node's own, as PEM. */
export function systemAuthorities(env = process.env): string {
  const files = [env.SSL_CERT_FILE ?? SYSTEM_BUNDLES.find(existsSync), env.NODE_EXTRA_CA_CERTS];
  const texts = files.flatMap((file) => (file && existsSync(file) ? readFileSync(file, 'utf8') : []));
  return [...texts, ...rootCertificates].join('\n');
}

function readNamedFile(parameter: string, path: string | undefined): Buffer | undefined {
  try {
    return path === undefined ? undefined : readFileSync(path);
  } catch (error) {
    throw new Error(
      `cannot read the file that ${parameter} names in the database URL: ${errorMessage(error)}`,
    );
  }
}
