// Features add their keys to `GatewaySettings` by module augmentation, which a program that uses the package sees
// only if the package's declarations import those modules. tsc leaves such imports out, so this adds them.
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';

const source = new URL('../src/', import.meta.url);
const entry = new URL('../dist/index.d.ts', import.meta.url);

const folders = [...readdirSync(new URL('features', source)).map((name) => `features/${name}`), 'dialects'];
const imports = folders
  .filter((folder) => existsSync(new URL(`${folder}/settings.ts`, source)))
  .map((folder) => `import './${folder}/settings.js';\n`);

// An incremental build keeps the imports that the last run added.
const declarations = readFileSync(entry, 'utf8').replace(/^import '.*\/settings\.js';\n/gm, '');
writeFileSync(entry, imports.join('') + declarations);
