import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Lifecycle } from './api/health-endpoints.js';
import { MINUTE, systemClock, type Clock } from './base/clock.js';
import type { Logger } from './base/logger.js';
import { messageOf } from './base/setup-error.js';
import type { Config } from './config/config.js';
import { loadConfig, type ConfigSource } from './config/load.js';
import { checkStores } from './flows/check-health.js';
import { Dispatcher } from './server/dispatcher.js';
import { hostAndPort, Listener } from './server/listener.js';
import { createLogger } from './server/logger.js';
import { openCore, type OpenCore } from './server/open-core.js';

const SWEEP_INTERVAL = 10 * MINUTE;

/** A gateway with its stores open. */
export class RunningGateway {
  private readonly lifecycle: Lifecycle = { started: false, draining: false };
  private readonly sweeper = setInterval(() => void this.sweep(), SWEEP_INTERVAL).unref();
  private readonly listener: Listener;
  private dispatcher: Dispatcher;
  private closing?: Promise<void>;

  private constructor(private readonly opened: OpenCore) {
    this.dispatcher = new Dispatcher(opened.core, this.config.listen.port, this.lifecycle);
    this.listener = new Listener(this.config, () => this.dispatcher);
  }

  static async open(source: ConfigSource, options: { clock?: Clock; logger?: Logger } = {}) {
    const { config, warnings } = loadConfig(source);
    const log = options.logger ?? createLogger(config.log.level);
    for (const warning of warnings) log.warn({}, warning);
    const opened = await openCore(config, { clock: options.clock ?? systemClock, log, purpose: 'serve' });
    const gateway = new RunningGateway(opened);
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
    if (address.port !== this.config.listen.port) {
      this.dispatcher = new Dispatcher(this.opened.core, address.port, this.lifecycle);
    }
    return `http://${hostAndPort(address)}`;
  }

  handleRequest(request: IncomingMessage, response: ServerResponse): void {
    this.dispatcher.handle(request, response);
  }

  close(): Promise<void> {
    return (this.closing ??= this.shutDown());
  }

  private async shutDown(): Promise<void> {
    this.lifecycle.draining = true;
    clearInterval(this.sweeper);
    await this.listener.close();
    await this.dispatcher.close();
    await this.opened.close();
  }

  private async sweep(): Promise<void> {
    const { sessions, log } = this.opened.core;
    await sessions.sweep().catch((error: unknown) => {
      log.warn({ cause: messageOf(error) }, 'Could not remove expired records; trying again later');
    });
  }
}
