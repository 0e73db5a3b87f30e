import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { BUILT_IN_PERMISSIONS, IDENTITY_FIELDS } from '../../src/config/config.js';
import { listForms } from '../../src/config/read-settings.js';
import { VARIABLE_NAMES } from '../../src/config/sources/variables.js';
import { schema } from '../support/config-files.ts';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const page = read('docs/configuration.md');
const section = (title) => page.split(/^## /m).find((part) => part.startsWith(title)) ?? '';
const codeIn = (text) => [...text.matchAll(/`([^`]+)`/g)].map(([, code]) => code);
const rowsIn = (text) => [...text.matchAll(/^\| (`.*?)\|(.*?)\|/gm)].map(([, ...cells]) => cells.map(codeIn));

/** Each key that holds a value, with its default. A mapping that is used twice is spelt out once. */
function keysOf(type, key, seen = new Set()) {
  const inner = type instanceof z.ZodOptional || 'defaultValue' in type.def ? type.unwrap() : type;
  const nested = listForms(inner).flatMap((form) => {
    if (form instanceof z.ZodObject) {
      return Object.entries(form.shape).flatMap(([name, child]) =>
        keysOf(child, key ? `${key}.${name}` : name, seen),
      );
    }
    const item = form.element ?? form.valueType;
    if (!item || seen.has(form) || !listForms(item).some((one) => one instanceof z.ZodObject)) return [];
    return keysOf(item, form instanceof z.ZodArray ? `${key}[]` : `${key}.NAME`, seen.add(form));
  });
  const standard = type.def.defaultValue;
  return nested.length > 0
    ? nested
    : [[key, typeof standard === 'object' ? undefined : standard?.toString()]];
}

test('the reference has every key and default, and no other', () => {
  const documented = rowsIn(section('Keys')).flatMap(([keys, [standard]]) =>
    keys.map((key) => [key, standard]),
  );
  const shared = ([key, standard]) => [key.replace(/^dialects\.\w+(?=\.session)/, 'dialects.NAME'), standard];
  expect(documented.toSorted()).toEqual([...new Map(keysOf(schema, '').map(shared))].toSorted());
});

test('the reference has every variable, and no other', () => {
  const documented = rowsIn(section('Flags and variables')).flatMap(([names]) => names);
  expect(documented.toSorted()).toEqual(VARIABLE_NAMES.toSorted());
});

test('the reference names the identity fields and the built-in permissions', () => {
  expect(codeIn(section('Keys').replace(/```[^]*?```/g, ''))).toEqual(
    expect.arrayContaining([...IDENTITY_FIELDS, ...Object.keys(BUILT_IN_PERMISSIONS)]),
  );
});
