import type { Findings } from '../findings.js';
import type { Draft } from '../schema.js';

/** No message here quotes a value, since most of them are secret or hold a secret. */
export function checkRedis(given: NonNullable<Draft['redis']>, findings: Findings): void {
  const redis = typeof given === 'string' ? { url: given } : given;
  const report = (key: string, cause: string, fix = 'remove it') =>
    findings.error(typeof given === 'string' ? ['redis'] : ['redis', key], cause, fix);

  if ([redis.url, redis.sentinels, redis.cluster].filter(Boolean).length !== 1) {
    findings.error(
      ['redis'],
      'exactly one of `url`, `sentinels` and `cluster` is needed',
      'give one of them',
    );
  }
  if (redis.sentinels && redis.name === undefined) {
    report('name', '`sentinels` needs the name of the primary', 'add it, as in `name: mymaster`');
  }
  for (const key of ['name', 'sentinelUsername', 'sentinelPassword'] as const) {
    if (!redis.sentinels && redis[key] !== undefined) report(key, 'this has no effect without `sentinels`');
  }
  if (redis.cluster && redis.db) report('db', 'a cluster has no numbered databases', 'use `prefix` instead');

  const url = redis.url === undefined ? undefined : new URL(redis.url);
  const inUrl = { username: url?.username, password: url?.password, db: url?.pathname.slice(1) };
  for (const key of ['username', 'password', 'db'] as const) {
    if (inUrl[key] && redis[key] !== undefined) report(key, 'the URL gives this too', 'keep one of the two');
  }
  if (url?.search) report('url', 'options after `?` are not read', 'use the keys under `redis` instead');
  if (redis.username !== undefined && redis.password === undefined && !inUrl.password) {
    report('username', 'a user needs a password', 'add `password`');
  }
  if (redis.sentinelUsername !== undefined && redis.sentinelPassword === undefined) {
    report('sentinelUsername', 'a user needs a password', 'add `sentinelPassword`');
  }

  const secureUrl = url?.protocol === 'rediss:';
  if (secureUrl && redis.tls === false) report('tls', 'the URL asks for TLS', 'remove it, or write redis://');
  if (redis.ca !== undefined && !secureUrl && !redis.tls) {
    report('ca', 'this has no effect without TLS', 'add `tls: true`, or remove `ca`');
  }
}
