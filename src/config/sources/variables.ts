import { resolve } from 'node:path';
import { readTextFile } from '../../base/text-file.js';
import { tryFile, type Findings } from '../findings.js';
import type { Path } from '../problems.js';
import { closest } from '../suggest.js';
import type { Environment, Variable } from './environment.js';

/** Every variable that the gateway reads, and whether it may also be given as NAME_FILE. */
const VARIABLES = {
  GATEHOUSE_CONFIG: false,
  GATEHOUSE_UPSTREAM: false,
  GATEHOUSE_LISTEN: false,
  GATEHOUSE_PUBLIC_URL: false,
  GATEHOUSE_DATA_DIR: false,
  GATEHOUSE_TRUSTED_PROXIES: false,
  GATEHOUSE_FORWARD_AUTH: false,
  GATEHOUSE_ALLOWED_ORIGINS: false,
  GATEHOUSE_SECRET: true,
  GATEHOUSE_ROOT_KEY: true,
  GATEHOUSE_REDIS: true,
  GATEHOUSE_DATABASE: true,
};

export type VariableName = keyof typeof VARIABLES;

export const VARIABLE_NAMES = Object.entries(VARIABLES).flatMap(([name, isSecret]) =>
  isSecret ? [name, `${name}_FILE`] : [name],
);

/** Reads NAME, or for a secret the file that NAME_FILE names. A problem is reported against `path`. */
export function readVariable(
  environment: Environment,
  name: VariableName,
  path: Path,
  findings: Findings,
): Variable | undefined {
  for (const layer of environment) {
    const direct = layer.get(name);
    const pointer = VARIABLES[name] ? layer.get(`${name}_FILE`) : undefined;
    if (direct && pointer) {
      findings.reject(path, `${name} and ${name}_FILE are both set`, 'unset one of them', pointer.origin);
    }
    // A mounted secret or a CRLF env file leaves a line end, which nobody could type into a sign-in form.
    if (direct) return { ...direct, value: direct.value.trim() };
    if (pointer) return { ...pointer, value: readSecretFile(pointer, path, findings) ?? '' };
  }
  return undefined;
}

function readSecretFile({ value, folder, origin }: Variable, path: Path, findings: Findings) {
  // The path is not shown, in case the secret itself was put in its place.
  const fix = 'set it to the path of a readable text file that holds the value';
  const text = tryFile(
    () => readTextFile(resolve(folder, value)).trim(),
    ({ reason }) => findings.reject(path, reason, fix, origin),
  );
  if (text === '') findings.reject(path, 'the file is empty', fix, origin);
  return text;
}

/** Other GATEHOUSE_ names are left alone: the file may refer to them, and Kubernetes makes some up. */
export function warnOfMisspeltVariables(
  environment: Environment,
  wanted: Set<string>,
  findings: Findings,
): void {
  for (const [name, { origin }] of environment.flatMap((layer) => [...layer])) {
    if (!/^GATEHOUSE_/i.test(name) || wanted.has(name)) continue;
    const meant = closest(name, VARIABLE_NAMES) ?? closest(name.replace(/_(FILE|URL)$/, ''), VARIABLE_NAMES);
    if (meant) findings.warn([], 'the gateway does not read this variable', `set ${meant} instead`, origin);
  }
}
