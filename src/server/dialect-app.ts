import express, { type ErrorRequestHandler, type Express } from 'express';
import helmet from 'helmet';
import type { Dialect } from '../dialects/dialect.js';
import { endpointRouter } from '../http/endpoint.js';
import { Visit } from '../http/visit.js';

export function dialectApp(dialects: Dialect[]): Express {
  const app = express().disable('x-powered-by').disable('etag');
  app.use(helmet({ strictTransportSecurity: false }), (request, response, next) => {
    response.setHeader('X-Request-Id', Visit.of(request).inbound.id);
    response.setHeader('Cache-Control', 'no-store');
    next();
  });
  return app.use(endpointRouter(dialects.flatMap(({ endpoints }) => endpoints)), answerError);
}

const answerError: ErrorRequestHandler = async (error: unknown, request, response, _next) => {
  const visit = Visit.of(request);
  await visit.deliverRenewal();
  visit.edge.refuse(visit.inbound, response, error);
};
