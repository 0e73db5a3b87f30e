import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Express } from 'express';
import type { Lifecycle } from '../api/health-endpoints.js';
import type { Core } from '../flows/core.js';
import { logAccess } from '../http/access-log.js';
import { Edge } from '../http/edge.js';
import type { Inbound } from '../http/inbound.js';
import { sendProblem, toRefusal } from '../http/problem.js';
import { Visit } from '../http/visit.js';
import { ForwardAuth } from '../proxy/forward-auth.js';
import { Proxy } from '../proxy/proxy.js';
import { ownApp } from './own-app.js';

/** Hands each request to one of the two planes, under one version of the config. */
export class Dispatcher {
  readonly edge: Edge;
  private readonly proxy: Proxy;
  private readonly forwardAuth: ForwardAuth;
  private readonly app: Express;

  constructor(core: Core, port: number, lifecycle: Lifecycle) {
    this.edge = new Edge(core, port);
    this.proxy = new Proxy(this.edge);
    this.forwardAuth = new ForwardAuth(this.edge);
    this.app = ownApp(this.edge.site, lifecycle);
  }

  handle(request: IncomingMessage, response: ServerResponse, awaitsContinue = false): void {
    const { edge } = this;
    const { config, log } = edge.core;
    let inbound: Inbound | undefined;
    try {
      inbound = edge.read(request);
      if (config.log.access) logAccess(log, inbound, response);
      if (!edge.site.ownsPath(inbound.path))
        return this.proxy.handle(inbound, request, response, awaitsContinue);
      if (inbound.path === this.forwardAuth.path) return this.forwardAuth.handle(inbound, response);
      if (awaitsContinue) response.writeContinue();
      Visit.begin(edge, inbound, request, response);
      this.app(request, response);
    } catch (error) {
      if (inbound) edge.refuse(inbound, response, error);
      else sendProblem(response, toRefusal(error, log));
    }
  }

  close(): Promise<void> {
    return this.proxy.close();
  }
}
