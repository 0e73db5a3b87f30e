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

export function toVariables(values: Record<string, string | undefined>, folder: string, suffix = '') {
  const layer = new Map<string, Variable>();
  for (const [name, value] of Object.entries(values)) {
    if (value?.trim()) layer.set(name, { value, folder, origin: { source: name + suffix } });
  }
  return layer;
}
