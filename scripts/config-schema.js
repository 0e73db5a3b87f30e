// Prints the JSON Schema that editors use for the config file: the keys from the real schema, and their
// meanings from the manual. `node scripts/config-schema.js > config/gatehouse.schema.json` renews it.
import { readFileSync } from 'node:fs';
import { format } from 'prettier';
import { z } from 'zod';
import { schema } from '../dist/server/load-config.js';

const manual = readFileSync(new URL('../docs/configuration.md', import.meta.url), 'utf8');

/** @type {Map<string, string>} */
const meanings = new Map();
for (const [, keys = '', meaning = ''] of manual.matchAll(/^\| (`.*?)\|.*?\|(.*)\|$/gm)) {
  for (const [, key = ''] of keys.matchAll(/`([^`]+)`/g))
    meanings.set(key, meaning.trim().replace(/\[(.*?)\]\(.*?\)/g, '$1'));
}

/**
 * @param {z.core.$ZodType} type
 * @param {string} key As the manual writes it.
 * @returns {object}
 */
function describe(type, key) {
  if (type instanceof z.ZodOptional) return describe(type.unwrap(), key);
  if (type instanceof z.ZodPrefault) {
    const standard = type.def.defaultValue;
    return { ...describe(type.unwrap(), key), default: typeof standard === 'object' ? undefined : standard };
  }
  if (type instanceof z.ZodUnion) return { anyOf: type.options.map((form) => describe(form, key)) };
  // A heading with nothing under it is null to YAML.
  if (type instanceof z.ZodArray)
    return { type: ['array', 'null'], items: describe(type.element, `${key}[]`) };
  if (type instanceof z.ZodRecord)
    return { type: ['object', 'null'], additionalProperties: describe(type.valueType, `${key}.NAME`) };
  if (type instanceof z.ZodObject) {
    const properties = Object.entries(type.shape).map(([name, child]) => {
      const path = key ? `${key}.${name}` : name;
      const description = meanings.get(path) ?? meanings.get(path.replace(/^dialects\.\w+/, 'dialects.NAME'));
      return [name, { description: description || undefined, ...describe(child, path) }];
    });
    return {
      type: ['object', 'null'],
      properties: Object.fromEntries(properties),
      additionalProperties: false,
    };
  }
  // Any value may be a `${NAME}`, and any key may come from a variable, so the rest is for `gatehouse check`.
  return { type: ['string', 'number', 'boolean'] };
}

const root = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'Gatehouse configuration',
  ...describe(schema, ''),
};
process.stdout.write(await format(JSON.stringify(root), { parser: 'json', printWidth: 110 }));
