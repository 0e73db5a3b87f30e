import type { Findings } from './findings.js';
import type { Path } from './problems.js';

/**
 * Settings that the schema knows and this version cannot honour, each with what it would have asked for.
 * Any value but the default is refused, so that nothing is accepted and then ignored. `*` is any name or position.
 */
export const UNAVAILABLE: Record<string, string> = {};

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
