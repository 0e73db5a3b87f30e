import express, { type ErrorRequestHandler, type Express } from 'express';
import helmet from 'helmet';
import { apiEndpoints } from '../api/endpoints.js';
import type { Lifecycle } from '../api/health-endpoints.js';
import { Refusal } from '../base/errors.js';
import { endpointRouter } from '../http/endpoint.js';
import type { Site } from '../http/site.js';
import { Visit } from '../http/visit.js';
import { pagesRouter } from '../pages/router.js';

/** The plane that serves the gateway's own API and pages. */
export function ownApp(site: Site, lifecycle: Lifecycle): Express {
  const app = express().disable('x-powered-by').disable('etag');
  app.use(securityHeaders(site));
  app.use((request, response, next) => {
    response.setHeader('X-Request-Id', Visit.of(request).inbound.id);
    response.setHeader('Cache-Control', 'no-store');
    next();
  });
  app.use(site.authPath, pagesRouter(), endpointRouter(apiEndpoints(lifecycle)));
  app.use(() => {
    throw new Refusal('NOT_FOUND');
  });
  app.use(answerError);
  return app;
}

function securityHeaders(site: Site) {
  return helmet({
    contentSecurityPolicy: {
      useDefaults: false,
      // No form-action: browsers apply it to every redirect after a sign-in, the app's own included.
      directives: {
        defaultSrc: ["'none'"],
        styleSrc: ["'self'"],
        imgSrc: ["'self'"],
        baseUri: ["'none'"],
        frameAncestors: ["'none'"],
      },
    },
    xFrameOptions: { action: 'deny' },
    // Under no-referrer a form is posted with `Origin: null`, which the cross-site check would refuse.
    referrerPolicy: { policy: 'same-origin' },
    // It would cut an app's sign-in window off from its opener.
    crossOriginOpenerPolicy: false,
    // What holds for subdomains is not the gateway's to decide.
    strictTransportSecurity: site.secure && { includeSubDomains: false },
  });
}

const answerError: ErrorRequestHandler = async (error: unknown, request, response, _next) => {
  const visit = Visit.of(request);
  await visit.deliverRenewal();
  // Express itself refuses an address that it cannot decode, a range it cannot serve and the like.
  const { status } = Object(error) as { status?: unknown };
  const malformed = !(error instanceof Refusal) && typeof status === 'number' && status < 500;
  visit.edge.refuse(visit.inbound, response, malformed ? new Refusal('BAD_REQUEST') : error);
};
