import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { requireSpareDescriptors } from './resources.js';

/**
 * Returns a function that imports the module on first use. A process that is serving uses this in place of `import()`.
 *
 * Node remembers a module, or a package.json, that it once failed to read, and never tries it again. So a load
 * must not begin unless it can finish: without spare file descriptors, this throws `OVERLOADED`.
 *
 * @example
 * import type * as Otpauth from 'otpauth';
 * const loadOtpauth = lazyModule<typeof Otpauth>('otpauth', import.meta);
 */
export function lazyModule<Module>(specifier: string, importer: ImportMeta): () => Promise<Module> {
  let loading: Promise<Module> | undefined;
  return async () => (loading ??= startLoading(specifier, importer) as Promise<Module>);
}

function startLoading(specifier: string, importer: ImportMeta): Promise<unknown> {
  requireSpareDescriptors();
  const url = importer.resolve(specifier);
  try {
    // `import()` opens many files at once, while new connections take the descriptors that were spare.
    // `require` opens one at a time, lets nothing else run, and fills the cache that `import()` reads.
    createRequire(importer.url)(fileURLToPath(url));
  } catch {
    // Some runtimes cannot `require` an ES module. Any real error is reported by the import.
  }
  return import(url);
}
