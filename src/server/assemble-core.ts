import { MailedCodes } from '../accounts/mailed-codes.js';
import { PasswordHasher } from '../accounts/password-hasher.js';
import { AuditLog } from '../audit/audit-log.js';
import type { Keyring } from '../base/keys.js';
import { Challenges } from '../credentials/challenges.js';
import { OidcProvider } from '../credentials/oidc-provider.js';
import { TotpSecrets } from '../credentials/totp.js';
import type { Core } from '../flows/core.js';
import { Mailer } from '../mail/mailer.js';
import { RoleCatalogue } from '../policy/roles.js';
import type { RedisConnection } from '../redis/connection.js';
import { Assertions } from '../sessions/assertions.js';
import { Authenticator } from '../sessions/authenticator.js';
import type { Changes } from '../sessions/changes.js';
import { IdentityCache } from '../sessions/identity-cache.js';
import { KeyAuthenticator } from '../sessions/key-authenticator.js';
import { Sessions } from '../sessions/sessions.js';
import { Standings } from '../sessions/standing.js';
import { Tokens } from '../sessions/tokens.js';
import { Counters } from '../throttle/counters.js';
import { Throttle } from '../throttle/throttle.js';

/** What has to be opened before there can be a core. */
export interface Foundation extends Pick<
  Core,
  'config' | 'clock' | 'log' | 'metrics' | 'database' | 'store' | 'rootKey'
> {
  keyring: Keyring;
  changes: Changes;
  redis?: RedisConnection;
}

export type Closer = () => unknown;

/** Builds the core's parts and hands each what it needs. It asks no store. */
export function assembleCore(foundation: Foundation, closers: Closer[]): Core {
  const { keyring, changes, redis, ...shared } = foundation;
  const { config, clock, log, metrics, database, store } = shared;
  const roles = new RoleCatalogue(config);
  const audit = new AuditLog(database, clock);
  const tokens = new Tokens(keyring);
  const standings = new Standings({ store, database, changes, clock, rootEnabled: config.root !== false });
  const sessions = new Sessions({ store, database, standings, changes, tokens, audit, clock, log });
  const { outageGrace } = config.session;
  const cache = new IdentityCache({ standings, changes, clock, roles, outageGrace });
  const hasher = new PasswordHasher(config.signIn.bcryptCost);
  const throttle = new Throttle(config.throttle, new Counters(redis), hasher.mostWaiting);
  const keys = new KeyAuthenticator({ database, standings, cache, throttle });
  const mailer = new Mailer(config, log);
  const providers = Object.entries(config.providers).map(
    ([name, each]) => new OidcProvider(name, each, { clock, log }),
  );
  closers.push(
    () => mailer.close(),
    () => cache.close(),
    () => hasher.close(),
  );

  return {
    ...shared,
    roles,
    audit,
    throttle,
    mailer,
    hasher,
    codes: new MailedCodes(keyring, clock),
    challenges: new Challenges(keyring, database, clock),
    totp: new TotpSecrets(keyring, clock),
    providers: new Map(providers.map((provider) => [provider.name, provider])),
    tokens,
    sessions,
    cache,
    authenticator: new Authenticator({ sessions, store, cache, tokens, keys, clock, log, metrics }),
    assertions: new Assertions(keyring, clock),
  };
}
