import { MailedCodes } from '../core/sign-in/mailed-codes.js';
import { PasswordHasher } from '../core/users/password-hasher.js';
import { AuditLog } from '../core/events/audit-log.js';
import type { Keyring } from '../base/keys.js';
import { Challenges } from '../core/sign-in/challenges.js';
import { OidcClient } from '../features/sso/oidc-client.js';
import { TotpSecrets } from '../features/totp/secrets.js';
import type { Services } from '../core/services.js';
import { Mailer } from '../storage/mail/mailer.js';
import { RoleCatalogue } from '../core/policy/roles.js';
import type { RedisConnection } from '../storage/redis/connection.js';
import { Assertions } from '../core/sessions/assertions.js';
import { Authenticator } from '../core/sessions/authenticator.js';
import type { Changes } from '../core/sessions/changes.js';
import { IdentityCache } from '../core/sessions/identity-cache.js';
import { KeyAuthenticator } from '../core/sessions/bearer-authenticator.js';
import { Sessions } from '../core/sessions/sessions.js';
import { CredentialVerifier } from '../core/sessions/verifier.js';
import { Tokens } from '../core/sessions/tokens.js';
import { Counters } from '../core/sign-in/throttle/counters.js';
import { Throttle } from '../core/sign-in/throttle/throttle.js';

/** What has to be opened before there can be a core. */
export interface Foundation extends Pick<
  Services,
  'config' | 'clock' | 'log' | 'metrics' | 'database' | 'store' | 'rootKey'
> {
  keyring: Keyring;
  changes: Changes;
  redis?: RedisConnection;
}

export type Closer = () => unknown;

/** Builds the core's parts and hands each what it needs. It asks no store. */
export function assembleServices(foundation: Foundation, closers: Closer[]): Services {
  const { keyring, changes, redis, ...shared } = foundation;
  const { config, clock, log, metrics, database, store } = shared;
  const roles = new RoleCatalogue(config);
  const audit = new AuditLog(database, clock);
  const tokens = new Tokens(keyring);
  const verifier = new CredentialVerifier({
    store,
    database,
    changes,
    clock,
    rootEnabled: config.root !== false,
  });
  const sessions = new Sessions({ store, database, verifier, changes, tokens, audit, clock, log });
  const { outageGrace } = config.session;
  const cache = new IdentityCache({ verifier, changes, clock, roles, outageGrace });
  const hasher = new PasswordHasher(config.signIn.bcryptCost);
  const throttle = new Throttle(config.throttle, new Counters(redis), hasher.maxWaiting);
  const keys = new KeyAuthenticator({ database, verifier, cache, throttle });
  const mailer = new Mailer(config, log);
  const providers = Object.entries(config.providers).map(
    ([name, each]) => new OidcClient(name, each, { clock, log }),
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
