import type { Findings } from './findings.js';
import type { Path } from './problems.js';

/**
 * Settings that the schema knows and this version cannot honour, each with what it would have asked for.
 * Any value but the default is refused, so that nothing is accepted and then ignored. `*` is any name or position.
 */
export const UNAVAILABLE: Record<string, string> = {
  workers: 'running more than one worker',
  metrics: 'serving metrics',
  'redis.sentinels': 'Redis Sentinel',
  'redis.cluster': 'Redis Cluster',
  providers: 'single sign-on',
  branding: 'branding',
  dialects: 'serving other API dialects',
  'routes.*.secondFactor': 'requiring a second factor',
  'signIn.verifyNewDevices': 'verifying new devices',
  'signIn.registration': 'registration',
  'signIn.pin': 'signing in with a PIN',
  mail: 'sending mail',
  throttle: 'setting the limits on failed sign-ins',
  audit: 'the audit log',
};

export function refuseUnavailable(changed: Path[], table: Record<string, string>, findings: Findings): void {
  for (const [pattern, feature] of Object.entries(table)) {
    const steps = pattern.split('.');
    const matches = (path: Path) =>
      path.length === steps.length && steps.every((step, index) => step === '*' || step === path[index]);
    for (const path of changed.filter(matches)) {
      findings.error(path, `${feature} is not available in this version`, 'remove the setting');
    }
  }
}
