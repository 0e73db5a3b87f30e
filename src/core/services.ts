import type { MailedCodes } from './sign-in/mailed-codes.js';
import type { PasswordHasher } from './users/password-hasher.js';
import type { RootKey } from './users/root.js';
import type { AuditLog } from './events/audit-log.js';
import type { Clock } from '../base/clock.js';
import type { Logger } from '../base/logger.js';
import type { Metrics } from '../base/metrics.js';
import type { Config } from '../config/config.js';
import type { Challenges } from './sign-in/challenges.js';
import type { OidcClient } from '../features/sso/oidc-client.js';
import type { TotpSecrets } from '../features/totp/secrets.js';
import type { Database } from '../storage/sql/database.js';
import type { Mailer } from '../storage/mail/mailer.js';
import type { RoleCatalogue } from './policy/roles.js';
import type { Assertions } from './sessions/assertions.js';
import type { Authenticator } from './sessions/authenticator.js';
import type { IdentityCache } from './sessions/identity-cache.js';
import type { Sessions } from './sessions/sessions.js';
import type { SessionStore } from './sessions/store.js';
import type { Tokens } from './sessions/tokens.js';
import type { Throttle } from './sign-in/throttle/throttle.js';

/** The parts that flows work with. */
export interface Services {
  /** A reload replaces `config` and `roles`, so read them when needed and do not keep them. */
  config: Config;
  roles: RoleCatalogue;
  readonly clock: Clock;
  readonly log: Logger;
  readonly metrics: Metrics;
  readonly database: Database;
  readonly audit: AuditLog;
  readonly throttle: Throttle;
  readonly mailer: Mailer;
  readonly hasher: PasswordHasher;
  readonly codes: MailedCodes;
  readonly challenges: Challenges;
  readonly totp: TotpSecrets;
  readonly providers: ReadonlyMap<string, OidcClient>;
  /** Missing where root cannot sign in. */
  readonly rootKey?: RootKey;
  readonly store: SessionStore;
  readonly tokens: Tokens;
  readonly sessions: Sessions;
  readonly cache: IdentityCache;
  readonly authenticator: Authenticator;
  readonly assertions: Assertions;
}
