import { createRequire } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { requireSpareDescriptors } from './resources.js';

/** A request that reads the stores takes several turns of the event loop, so a pause of one turn would be too short. */
const MODULE_PAUSE_MS = 3;
const LIBRARY_PAUSE_MS = 20;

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
  return async () => {
    // Loading blocks the event loop, and the first page loads dozens of modules in a row.
    if (!loading) await sleep(MODULE_PAUSE_MS);
    return (loading ??= startLoading(specifier, importer) as Promise<Module>);
  };
}

/**
 * Like `lazyModule`, for a library that would block the event loop for too long. Its CommonJS build is loaded,
 * which is quicker, and before that each of the named `dependencies`, with pauses between them.
 */
export function lazyCommonJs<Module>(
  specifier: string,
  importer: ImportMeta,
  dependencies: readonly string[],
): () => Promise<Module> {
  let loaded: Module | undefined;
  async function load(): Promise<Module> {
    requireSpareDescriptors();
    const path = createRequire(importer.url).resolve(specifier);
    const requireAfterPause = async (id: string): Promise<unknown> => {
      await sleep(LIBRARY_PAUSE_MS);
      requireSpareDescriptors();
      return createRequire(path)(id);
    };
    // Another version of the library may not have one of them. Any real error is reported by the last step.
    for (const dependency of dependencies) await requireAfterPause(dependency).catch(() => undefined);
    return (await requireAfterPause(path)) as Module;
  }
  return async () => (loaded ??= await load());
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
