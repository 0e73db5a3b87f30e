import express, { type ErrorRequestHandler, type Express } from 'express';
import type * as Endpoints from './api-endpoints.js';
import { healthEndpoints, type Lifecycle } from './health/endpoints.js';
import { GatewayError } from '../base/errors.js';
import { lazyModule } from '../base/lazy-module.js';
import type { Dialect } from '../dialects/shared.js';
import { endpointRouter } from '../http/api/endpoint.js';
import type { Site } from '../http/site.js';
import { RequestContext } from '../http/request-context.js';
import { lazyRouter } from '../http/lazy-router.js';
import { pagesRouter } from './pages-router.js';
import { securityHeaders } from '../ui/security-headers.js';

const loadEndpoints = lazyModule<typeof Endpoints>('./api-endpoints.js', import.meta);

/** The plane that serves the gateway's own API and pages, and the dialects. */
export function ownApp(site: Site, lifecycle: Lifecycle, dialects: Dialect[]): Express {
  const app = express().disable('x-powered-by').disable('etag');
  app.use(securityHeaders({ hsts: site.secure }));
  app.use((request, response, next) => {
    response.setHeader('X-Request-Id', RequestContext.of(request).inbound.id);
    response.setHeader('Cache-Control', 'no-store');
    next();
  });
  app.use(endpointRouter(dialects.flatMap(({ endpoints }) => endpoints)));
  const api = lazyRouter(async () => endpointRouter((await loadEndpoints()).apiEndpoints(lifecycle)));
  app.use(site.authPath, endpointRouter(healthEndpoints(lifecycle)), api, pagesRouter());
  app.use(() => {
    throw new GatewayError('NOT_FOUND');
  });
  app.use(answerError);
  return app;
}

const answerError: ErrorRequestHandler = async (error: unknown, request, response, _next) => {
  const context = RequestContext.of(request);
  await context.deliverRenewal();
  // Express itself refuses an address that it cannot decode, a range it cannot serve and the like.
  const { status } = Object(error) as { status?: unknown };
  const malformed = !(error instanceof GatewayError) && typeof status === 'number' && status < 500;
  context.runtime.refuse(context.inbound, response, malformed ? new GatewayError('BAD_REQUEST') : error);
};
