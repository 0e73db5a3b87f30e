import { Router } from 'express';
import { lazyModule } from '../base/lazy-module.js';
import { FEATURES } from '../features/index.js';
import { lazyRouter } from '../http/lazy-router.js';
import type { FormStages } from '../http/mounts/stages.js';
import { serveAsset } from '../ui/asset-files.js';
import { serveClientScript } from '../ui/client-script.js';
import type { FeatureUi } from '../ui/feature-ui.js';
import type * as RouterModule from '../ui/pages-router.js';

const loadRouterModule = lazyModule<typeof RouterModule>('../ui/pages-router.js', import.meta);

/** All the pages, with paths relative to `authPath`. */
export function pagesRouter(stages: FormStages): Router {
  const router = Router({ caseSensitive: true });
  router.get('/assets/:name', serveAsset);
  router.get('/client.js', serveClientScript);
  router.use(
    lazyRouter(async () => {
      const features: FeatureUi[] = [];
      // One at a time: Jest's module loader fails when imports that share a dependency run at once.
      for (const feature of FEATURES) if (feature.ui) features.push((await feature.ui()).ui);
      return (await loadRouterModule()).createPagesRouter(features, stages);
    }),
  );
  return router;
}
