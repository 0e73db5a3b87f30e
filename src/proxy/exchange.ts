import type { AsyncResource } from 'node:async_hooks';
import type { Socket } from 'node:net';
import { batched } from '../base/batch.js';
import { GatewayError } from '../base/errors.js';
import { isOutOfDescriptors, overloaded } from '../base/resources.js';
import { errorCode, errorMessage } from '../base/setup-error.js';
import { savedAsyncContext } from '../http/async-context.js';
import { HSTS_HEADER, hstsValue } from '../http/hsts.js';
import type { Waiter } from './connection-limit.js';
import { passInformational } from './informational.js';
import type { ProxyContext } from './proxy-context.js';
import { bodyTooLarge, RequestBody } from './request-body.js';
import { responseHeaders } from './response-headers.js';
import { ResponseRelay, type RelayOwner } from './response-relay.js';
import { inAsyncContext, type Receiver } from './transport.js';
import type { Member } from './upstream.js';
import { watchSession } from './watch-session.js';

const RESET_CODES = new Set(['ECONNRESET', 'EPIPE', 'UND_ERR_SOCKET']);
const RETRYABLE_METHODS = new Set(['GET', 'HEAD', 'OPTIONS']);
/** How long a request waits for one of the upstream's `maxConnections`. */
const CONNECTION_WAIT_TIMEOUT_MS = 1000;

/** Sends a request to an upstream, whichever transport carries it, and decides on retries, time-outs and failures. */
export class Exchange implements Receiver, Waiter, RelayOwner {
  /** Begins in the next turn of the event loop, when the transport has taken back the connection that was freed. */
  private static readonly beginSoon = batched<Exchange>(
    (exchange) => exchange.begin(),
    ({ asyncContext }) => asyncContext,
  );

  readonly asyncContext: AsyncResource | undefined;
  stopped = false;
  private readonly relay: ResponseRelay;
  private member?: Member;
  private refusedBy?: Member[];
  private body?: RequestBody;
  private abortUpstream?: () => void;
  private timer?: NodeJS.Timeout;
  private bodyBytes = 0;
  private connecting = false;
  /** Whether this exchange holds one of the upstream's `maxConnections`, or waits for one. */
  private counted = false;
  private retried = false;
  private answered = false;

  constructor(private readonly proxyContext: ProxyContext) {
    this.asyncContext = savedAsyncContext(proxyContext.response);
    this.relay = new ResponseRelay(proxyContext, this);
  }

  start(): void {
    const { inbound, request, response, upstream } = this.proxyContext;
    response.on('close', () => this.stop());
    // An upload is watched like a stream. A request that has been sent in full still gets its response.
    if (inbound.hasBody) this.watch(() => !request.complete);
    if (this.stopped) return;
    this.counted = true;
    if (upstream.connections.acquire(this)) this.begin();
    else this.timer = setTimeout(() => this.onConnectionWaitTimeout(), CONNECTION_WAIT_TIMEOUT_MS);
  }

  onTurn(): void {
    clearTimeout(this.timer);
    Exchange.beginSoon(this);
  }

  private begin(): void {
    const { upstream } = this.proxyContext;
    if (this.stopped) return;
    this.timer = setTimeout(() => this.onTimeout(), upstream.config.timeout);
    this.send(upstream.pick());
  }

  onConnect(abort: () => void): void {
    this.connecting = false;
    this.abortUpstream = abort;
    if (!this.stopped) return;
    abort();
    this.release();
  }

  onInformational(status: number, headers: string[]): void {
    // The gateway answers `Expect` itself, and a WebSocket's 101 comes to `onUpgrade`.
    if (status > 101 && !this.stopped) passInformational(status, headers, this.proxyContext);
  }

  onBodyWanted(): void {
    if (this.proxyContext.awaitsContinue && !this.answered) this.proxyContext.response.writeContinue();
  }

  onBodyProgress(bytes: number): void {
    const { maxBody = Infinity } = this.proxyContext.admitted.route;
    if ((this.bodyBytes += bytes) > maxBody) return this.fail(bodyTooLarge(maxBody));
    if (!this.answered) this.timer?.refresh();
  }

  onHeaders(status: number, statusText: string, headers: string[], resume: () => void): boolean {
    this.answered = true;
    clearTimeout(this.timer);
    return this.relay.onHeaders(status, statusText, headers, resume);
  }

  onUpgrade(raw: string[], upstreamSocket: Socket, splice: (headers: string[]) => void): void {
    const { runtime, admitted, request, response } = this.proxyContext;
    this.answered = true;
    clearTimeout(this.timer);
    this.abortUpstream = () => upstreamSocket.destroySoon();
    upstreamSocket.on('error', () => response.destroy());
    void runtime.renewedCookies(admitted.session).then((cookies) => {
      if (upstreamSocket.destroyed) return this.fail(new GatewayError('UPSTREAM_UNAVAILABLE'));
      this.watch();
      if (this.stopped) return void upstreamSocket.destroy();
      response.statusCode = 101;
      upstreamSocket.on('close', () => request.socket.destroySoon());
      const hsts = hstsValue(runtime.config);
      splice([
        'Upgrade',
        'websocket',
        'Connection',
        'Upgrade',
        ...(hsts === undefined ? [] : [HSTS_HEADER, hsts]),
        ...responseHeaders(raw, this.proxyContext, cookies),
      ]);
    });
  }

  onData(chunk: Buffer): boolean {
    return this.relay.onData(chunk);
  }

  onStream(): void {
    this.watch();
  }

  onEnd(): void {
    this.release();
    this.relay.onEnd();
  }

  onError(error: unknown): void {
    this.connecting = false;
    if (this.stopped) return this.release();
    // The shortage is the gateway's own, so the member is not marked down and no other is tried.
    if (isOutOfDescriptors(error)) return this.fail(overloaded(error));
    const { upstream, inbound } = this.proxyContext;
    if (!this.abortUpstream && this.member) {
      // Nothing was sent, so any request may go to another member.
      upstream.markDown(this.member);
      const next = upstream.pick((this.refusedBy = [...(this.refusedBy ?? []), this.member]));
      if (next) return this.send(next);
    } else if (!this.answered && !this.retried && RESET_CODES.has(errorCode(error) ?? '')) {
      // An upstream may close a kept-alive connection just as it is used again (RFC 9112 section 9.3.1).
      this.retried = true;
      if (RETRYABLE_METHODS.has(inbound.method) && !inbound.hasBody) return this.send(upstream.pick());
    }
    this.onUpstreamFault(error);
  }

  onUpstreamFault(error: unknown): void {
    const internal = `${this.proxyContext.upstream.name}: ${errorMessage(error)}`;
    this.fail(new GatewayError('UPSTREAM_UNAVAILABLE', { internal }));
  }

  private send(member: Member | undefined): void {
    const { inbound, request, upstream, outbound } = this.proxyContext;
    if (this.stopped) return;
    if (!member) return this.fail(new GatewayError('UPSTREAM_UNAVAILABLE'));
    this.member = member;
    this.abortUpstream = undefined;
    this.body = inbound.hasBody ? new RequestBody(request, this) : undefined;
    const headers = ['Host', upstream.config.preserveHost ? inbound.host : member.host].concat(
      outbound.headers,
    );
    const webSocket = inbound.isUpgrade ? request.socket : undefined;
    const receiver = this.asyncContext ? inAsyncContext(this, this.asyncContext) : this;
    this.connecting = true;
    try {
      upstream
        .transportTo(member, inbound.isUpgrade)
        .send(
          { method: inbound.method, target: outbound.target, headers, body: this.body, webSocket },
          receiver,
        );
    } catch (error) {
      this.connecting = false;
      this.fail(error);
    }
  }

  private watch(applies = () => true): void {
    const { runtime, inbound, response, admitted } = this.proxyContext;
    if (this.stopped) return;
    watchSession(runtime, inbound, response, admitted, () => {
      if (applies()) this.fail(new GatewayError('SESSION_ENDED'));
    });
  }

  private onTimeout(): void {
    const { name, config } = this.proxyContext.upstream;
    if (this.body?.awaitsClient) this.timer?.refresh();
    else
      this.fail(
        new GatewayError('UPSTREAM_TIMEOUT', { internal: `${name}: no answer in ${config.timeout} ms` }),
      );
  }

  private onConnectionWaitTimeout(): void {
    const { name, config } = this.proxyContext.upstream;
    const internal = `${name}: all ${config.maxConnections} of its maxConnections are in use`;
    this.fail(new GatewayError('UPSTREAM_BUSY', { internal }));
  }

  private fail(error: unknown): void {
    if (this.stopped) return;
    this.stop();
    const { runtime, inbound, response, admitted } = this.proxyContext;
    if (response.statusCode === 101) response.destroy();
    else void runtime.sendErrorWithCookies(inbound, response, error, admitted.session);
  }

  /** Aborts the upstream request if it is unfinished, and frees its connection. */
  private stop(): void {
    if (this.stopped) return;
    this.stopped = true;
    clearTimeout(this.timer);
    if (!this.relay.isComplete) this.abortUpstream?.();
    this.body?.destroy();
    // A connection that is being made cannot be cancelled, so it counts until it is made or has failed.
    if (!this.connecting) this.release();
  }

  private release(): void {
    if (this.counted) this.proxyContext.upstream.connections.release(this);
    this.counted = false;
  }
}
