import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parse } from 'dotenv';
import { readTextFile } from '../../base/text-file.js';
import { tryFile, type Findings } from '../findings.js';
import type { Origin } from '../problems.js';

export interface Variable {
  value: string;
  origin: Origin;
  /** Where a relative path in the value starts. */
  folder: string;
}

/** The real environment, then the `.env` file. The first that has a name wins, and none holds an empty value. */
export type Environment = Map<string, Variable>[];

export function lookUp(environment: Environment, name: string): Variable | undefined {
  return environment.find((layer) => layer.has(name))?.get(name);
}

export function variablesOf(values: Record<string, string | undefined>, folder: string, suffix = '') {
  const layer = new Map<string, Variable>();
  for (const [name, value] of Object.entries(values)) {
    if (value?.trim()) layer.set(name, { value, folder, origin: { source: name + suffix } });
  }
  return layer;
}

/** Reads the `.env` beside a config file, if there is one. */
export function readDotEnv(configFile: string, cwd: string, findings: Findings): Map<string, Variable> {
  const source = join(dirname(configFile), '.env');
  const file = resolve(cwd, source);
  // A folder of this name is usually a Python environment.
  if (!existsSync(file) || statSync(file).isDirectory()) return new Map();
  const text = tryFile(
    () => readTextFile(file),
    ({ reason, fix, line }) => findings.error([], reason, fix, { source, line }),
  );
  return variablesOf(parse(text ?? ''), dirname(file), ` (in ${source})`);
}
