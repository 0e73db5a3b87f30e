import type { Findings } from '../findings.js';
import type { Path } from '../problems.js';
import { isMapping } from '../values/basic.js';
import { lookUp, type Environment } from './environment.js';

const REFERENCE = /\$\$\{|\$\{(?:([A-Za-z_]\w*)(?::-((?:(?!\$\{)[^}])*))?\})?/g;

export function referencedNames(value: unknown): string[] {
  if (Array.isArray(value) || isMapping(value)) return Object.values(value).flatMap(referencedNames);
  return typeof value === 'string' ? [...value.matchAll(REFERENCE)].flatMap(([, name]) => name ?? []) : [];
}

/**
 * Fills `${NAME}` and `${NAME:-default}` into values that are already parsed, so that a variable can never
 * change the file's structure. What a variable holds is not searched again. `$${` is a literal `${`.
 */
export function substitute(
  value: unknown,
  path: Path,
  environment: Environment,
  findings: Findings,
): unknown {
  if (findings.isUnreadable(path)) return value;
  if (Array.isArray(value)) {
    return value.map((item, index) => substitute(item, [...path, index], environment, findings));
  }
  if (isMapping(value)) {
    const entries = Object.entries(value).map(([key, entry]) => {
      const at = [...path, key];
      if (key.includes('${'))
        findings.reject(at, 'variables work in values, not in keys', 'write the key out');
      return [key, substitute(entry, at, environment, findings)];
    });
    return Object.fromEntries(entries);
  }
  if (typeof value !== 'string') return value;

  return value.replace(REFERENCE, (reference, name?: string, fallback?: string) => {
    if (reference === '$${') return '${';
    if (name === undefined) {
      findings.reject(
        path,
        'a `${` starts no valid reference',
        'write ${NAME}, ${NAME:-default}, or $${ for a literal ${',
      );
      return '';
    }
    const found = lookUp(environment, name)?.value ?? fallback;
    if (/SECRET|PASS|TOKEN|KEY$/i.test(name)) findings.conceal(found);
    if (found === undefined) {
      findings.reject(
        path,
        `the variable ${name} is not set, or is empty`,
        `set it in the environment or in a .env beside the file, or write \${${name}:-default}`,
      );
    }
    return found ?? '';
  });
}
