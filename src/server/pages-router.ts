import { Router } from 'express';
import { lazyModule } from '../base/lazy-module.js';
import { FEATURES } from '../features/index.js';
import { lazyRouter } from '../http/lazy-router.js';
import { serveAsset } from '../ui/asset-files.js';
import type * as PageModule from '../ui/page.js';

const loadPageModule = lazyModule<typeof PageModule>('../ui/page.js', import.meta);

/** All the pages, with paths relative to `authPath`. */
export function pagesRouter(): Router {
  const router = Router({ caseSensitive: true });
  router.get('/assets/:name', serveAsset);
  router.use(
    lazyRouter(async () => {
      const loaded = await Promise.all(FEATURES.flatMap(({ ui }) => ui?.() ?? []));
      return (await loadPageModule()).createPagesRouter(loaded.map(({ ui }) => ui));
    }),
  );
  return router;
}
