import { z } from 'zod';
import type { Findings } from './findings.js';
import type { Path } from './problems.js';
import type { Draft } from './schema.js';
import { didYouMean } from './suggest.js';
import { describeKind, isMapping } from './values/basic.js';

type Schema = z.core.$ZodType;

/**
 * Applies the schema piece by piece. Zod alone gives all or nothing, whereas the checks across keys
 * need whatever could be read.
 */
export function readSettings(schema: Schema, input: unknown, findings: Findings): Draft {
  return new Reader(findings).read(schema, input, []) ?? {};
}

/** Returns the forms that a setting may take. */
export function listForms(type: Schema): Schema[] {
  return type instanceof z.ZodUnion ? type.options.flatMap(listForms) : [type];
}

const takesMapping = (type: Schema) => type instanceof z.ZodObject || type instanceof z.ZodRecord;
const takesList = (type: Schema) => type instanceof z.ZodArray;

class Reader {
  constructor(private readonly findings: Findings) {}

  read(type: Schema, value: unknown, path: Path): unknown {
    if (this.findings.isUnreadable(path)) return undefined;
    if (type instanceof z.ZodOptional || type instanceof z.ZodPrefault || type instanceof z.ZodDefault) {
      return this.#optional(type, value, path);
    }
    if (value === undefined) this.findings.reject(path, 'this required key is missing', 'add it');
    else if (value === null) this.findings.reject(path, 'there is no value', 'give it one, or remove it');
    else return this.#present(chooseForm(type, value), value, path);
    return undefined;
  }

  #optional(type: z.ZodOptional | z.ZodPrefault | z.ZodDefault, value: unknown, path: Path): unknown {
    const inner = type.unwrap();
    const defaultValue = () => {
      if (type instanceof z.ZodOptional) return undefined;
      const given = type.def.defaultValue;
      return type instanceof z.ZodPrefault ? this.read(inner, given, path) : given;
    };
    // A heading whose lines are all commented out is harmless where empty is the default anyway.
    const bareHeading =
      value === null && 'defaultValue' in type.def && (takesMapping(inner) || takesList(inner));
    return value === undefined || bareHeading ? defaultValue() : this.read(inner, value, path);
  }

  #present(type: Schema, value: unknown, path: Path): unknown {
    let result: unknown;
    if (type instanceof z.ZodArray && Array.isArray(value)) {
      result = Array.from(value, (item, index) => this.read(type.element, item, [...path, index]));
    } else if (type instanceof z.ZodObject && isMapping(value)) {
      result = this.#fixedKeys(type.shape, value, path);
    } else if (type instanceof z.ZodRecord && isMapping(value)) {
      result = this.#freeKeys(type, value, path);
    } else if (takesList(type) || takesMapping(type)) {
      this.findings.reject(path, `${describeKind(value)} does not fit here`, describeForm(type));
      return undefined;
    } else {
      return this.#parse(type, value, path);
    }
    const refinements = (type._zod.def.checks ?? []) as z.core.$ZodCheck<unknown>[];
    if (refinements.length === 0 || !this.findings.isIntact(path)) return result;
    return this.#parse(z.unknown().check(...refinements), result, path);
  }

  #fixedKeys(shape: Record<string, Schema>, value: Record<string, unknown>, path: Path): unknown {
    const known = Object.keys(shape);
    for (const key of Object.keys(value)) {
      if (known.includes(key) || this.findings.isUnreadable([...path, key])) continue;
      const fix = /^\w+[:=]/.test(key)
        ? 'write `key: value`, with a colon and a space'
        : didYouMean(key, known, `remove it or check its indentation; the keys here are ${known.join(', ')}`);
      this.findings.error([...path, key], 'unknown key', fix);
    }
    const entries = Object.entries(shape).map(([key, type]) => [
      key,
      this.read(type, value[key], [...path, key]),
    ]);
    return Object.fromEntries(entries.filter(([, entry]) => entry !== undefined));
  }

  #freeKeys(type: z.ZodRecord, value: Record<string, unknown>, path: Path): unknown {
    // With no prototype, looking up a name such as `constructor` finds only what the user wrote.
    const result = Object.create(null) as Record<string, unknown>;
    for (const [name, entry] of Object.entries(value)) {
      const at = [...path, name];
      if (name === '__proto__') {
        this.findings.reject(at, 'this name is reserved', 'choose another');
        continue;
      }
      for (const issue of z.safeParse(type.keyType, name).error?.issues ?? []) {
        this.findings.error(at, issue.message, suggestedFix(issue));
      }
      // A name alone, such as `clerk:`, declares it.
      const declared = entry === null && type.valueType instanceof z.ZodObject;
      result[name] = this.read(type.valueType, declared ? {} : entry, at);
    }
    return result;
  }

  #parse(type: Schema, value: unknown, path: Path): unknown {
    const { data, error } = z.safeParse(type, value);
    for (const issue of error?.issues ?? []) {
      this.findings.reject([...path, ...(issue.path as Path)], issue.message, suggestedFix(issue));
    }
    return data;
  }
}

/** Picks the form by the kind of value, so that the message speaks of the form that the user meant. */
function chooseForm(type: Schema, value: unknown): Schema {
  const forms = listForms(type);
  const fitting = forms.find(
    (form) => takesList(form) === Array.isArray(value) && takesMapping(form) === isMapping(value),
  );
  return fitting ?? forms[0] ?? type;
}

function describeForm(type: Schema): string {
  if (takesList(type)) return 'write a list: [a, b], or one `- item` a line';
  if (!(type instanceof z.ZodObject)) return 'write a mapping, with one `name: …` a line';
  return `write a mapping of \`key: value\`; the keys here are ${Object.keys(type.shape).join(', ')}`;
}

function suggestedFix(issue: z.core.$ZodIssue): string {
  const fix: unknown = issue.code === 'custom' ? issue.params?.fix : undefined;
  return typeof fix === 'string' ? fix : 'see docs/configuration.md';
}
