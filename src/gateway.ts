import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { isDeepStrictEqual } from 'node:util';
import type { Lifecycle } from './api/health-endpoints.js';
import { MINUTE, SECOND, systemClock, type Clock } from './base/clock.js';
import { Refusal } from './base/errors.js';
import type { Logger } from './base/logger.js';
import { messageOf } from './base/setup-error.js';
import type { Config } from './config/config.js';
import { loadConfig, type ConfigSource } from './config/load.js';
import { checkStores } from './flows/check-health.js';
import { sweep } from './flows/sweep.js';
import { sendProblem } from './http/problem.js';
import { RoleCatalogue } from './policy/roles.js';
import { Dispatcher, type RequestKind } from './server/dispatcher.js';
import { hostAndPort, Listener, type Handlers } from './server/listener.js';
import { createLogger } from './server/logger.js';
import { openCore, type OpenCore } from './server/open-core.js';
import { Traffic } from './server/traffic.js';
import { isWebSocket, responseOn } from './server/upgrade.js';

const SWEEP_INTERVAL = 10 * MINUTE;
/** While requests finish, the port stays open this long at most, so that a balancer can see `ready` say 503. */
const LONGEST_NOTICE = 5 * SECOND;

/** A gateway with its stores open. */
export class RunningGateway implements Handlers {
  private readonly lifecycle: Lifecycle = { started: false, draining: false };
  private readonly sweeper = setInterval(() => void this.sweep(), SWEEP_INTERVAL).unref();
  private readonly requests = new Traffic();
  private readonly webSockets = new Traffic();
  private readonly listener: Listener;
  private dispatcher: Dispatcher;
  private port: number;
  private closing?: Promise<void>;

  private constructor(
    private readonly opened: OpenCore,
    private source: ConfigSource,
  ) {
    this.port = this.config.listen.port;
    this.dispatcher = new Dispatcher(opened.core, this.config, this.port, this.lifecycle);
    this.listener = new Listener(this.config, this);
  }

  static async open(source: ConfigSource, options: { clock?: Clock; logger?: Logger } = {}) {
    const { config, warnings } = loadConfig(source);
    const log = options.logger ?? createLogger(config.log.level);
    for (const warning of warnings) log.warn({}, warning);
    const opened = await openCore(config, { clock: options.clock ?? systemClock, log, purpose: 'serve' });
    const gateway = new RunningGateway(opened, source);
    gateway.lifecycle.started = Object.values(await checkStores(opened.core)).every(
      (state) => state === 'ok',
    );
    return gateway;
  }

  get config(): Config {
    return this.opened.core.config;
  }

  get log(): Logger {
    return this.opened.core.log;
  }

  get publicUrl(): string {
    return this.dispatcher.edge.site.origin;
  }

  async listen(): Promise<string> {
    const address = await this.listener.listen();
    // With port 0, the default public URL is known only now.
    if (address.port !== this.port) {
      this.port = address.port;
      this.apply(this.config);
    }
    return `${this.config.tls ? 'https' : 'http'}://${hostAndPort(address)}`;
  }

  onRequest(request: IncomingMessage, response: ServerResponse, kind: RequestKind): void {
    if (this.lifecycle.draining) response.shouldKeepAlive = false;
    this.requests.track(response);
    this.dispatcher.handle(request, response, kind);
  }

  onUpgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const response = responseOn(request, socket as Socket, head);
    if (!isWebSocket(request)) {
      return sendProblem(
        response,
        new Refusal('BAD_REQUEST', { message: 'Only WebSockets can be upgraded to.' }),
      );
    }
    this.webSockets.track(response);
    this.dispatcher.handle(request, response, 'websocket');
  }

  /** Throws, and changes nothing, if the config is wrong. */
  reload(source = this.source): void {
    const { config: read, warnings } = loadConfig(source);
    const { routes, upstreams, roles, permissions } = read;
    const config = { ...this.config, routes, upstreams, roles, permissions };
    this.listener.reloadCertificate();
    this.apply(config);
    this.source = source;

    for (const warning of warnings) this.log.warn({}, warning);
    const keys = Object.keys({ ...config, ...read }) as (keyof Config)[];
    const ignored = keys.filter((key) => !isDeepStrictEqual(config[key], read[key]));
    if (ignored.length > 0)
      this.log.warn({ settings: ignored }, 'These changes take effect only at a restart');
    this.log.info({ routes: routes.length }, 'Reloaded the config');
  }

  close(): Promise<void> {
    return (this.closing ??= this.shutDown());
  }

  private apply(config: Config): void {
    const { core } = this.opened;
    const old = this.dispatcher;
    this.dispatcher = new Dispatcher(core, config, this.port, this.lifecycle);
    old.edge.replacedBy = this.dispatcher.edge;
    core.config = config;
    core.roles = new RoleCatalogue(config);
    core.cache.useRoles(core.roles);
    void this.requests.settled().then(() => old.close());
  }

  private async shutDown(): Promise<void> {
    const { requests, webSockets, listener } = this;
    const giveUpAt = performance.now() + this.config.shutdownTimeout;
    this.lifecycle.draining = true;
    clearInterval(this.sweeper);
    requests.endKeepAlive();
    await requests.settled(Math.min(LONGEST_NOTICE, this.config.shutdownTimeout));
    listener.stopListening();
    while (!requests.idle && performance.now() < giveUpAt)
      await requests.settled(giveUpAt - performance.now());
    // A WebSocket never finishes by itself, and its client knows how to connect again.
    for (const traffic of [requests, webSockets]) traffic.cutAll();
    listener.closeConnections();
    await this.dispatcher.close();
    await this.opened.close();
  }

  private async sweep(): Promise<void> {
    await sweep(this.opened.core).catch((error: unknown) => {
      this.log.warn({ cause: messageOf(error) }, 'Could not remove expired records; trying again later');
    });
  }
}
