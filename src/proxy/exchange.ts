import type { IncomingMessage, ServerResponse } from 'node:http';
import { Refusal } from '../base/errors.js';
import { codeOf, messageOf } from '../base/setup-error.js';
import type { Admitted } from '../http/admit.js';
import type { Edge } from '../http/edge.js';
import type { Inbound } from '../http/inbound.js';
import { RequestBody } from './request-body.js';
import { responseHeaders } from './response-headers.js';
import type { Receiver } from './transport.js';
import type { Member, Upstream } from './upstream.js';

/** One admitted request on its way through. */
export interface Passage {
  edge: Edge;
  inbound: Inbound;
  request: IncomingMessage;
  response: ServerResponse;
  admitted: Admitted;
  upstream: Upstream;
  target: string;
  /** Without `Host`, which depends on the member. */
  headers: string[];
  /** The client waits for `100 Continue` before it sends its body. */
  awaitsContinue: boolean;
}

const RESETS = new Set(['ECONNRESET', 'EPIPE', 'UND_ERR_SOCKET']);
const REPEATABLE_METHODS = new Set(['GET', 'HEAD', 'OPTIONS']);
const NOTHING = Buffer.alloc(0);
const NO_COOKIES: readonly string[] = [];

/** Sends a request to an upstream and its response back, whichever transport carries them. */
export class Exchange implements Receiver {
  private member?: Member;
  private refusedBy?: Member[];
  private body?: RequestBody;
  private abortUpstream?: () => void;
  private resumeUpstream?: () => void;
  private timer?: NodeJS.Timeout;
  private repeated = false;
  private answered = false;
  private wroteBody = false;
  private upstreamDone = false;
  private over = false;
  /** What arrived while the store was asked about new cookies. */
  private heldBack?: Buffer[];

  constructor(private readonly passage: Passage) {}

  start(): void {
    const { response, upstream } = this.passage;
    response.on('close', () => this.stop());
    this.timer = setTimeout(() => this.onTimeout(), upstream.config.timeout);
    this.send(upstream.pick());
  }

  onConnect(abort: () => void): void {
    this.abortUpstream = abort;
    if (this.over) abort();
  }

  onBodyWanted(): void {
    if (this.passage.awaitsContinue && !this.answered) this.passage.response.writeContinue();
  }

  onBodyProgress(): void {
    if (!this.answered) this.timer?.refresh();
  }

  onHeaders(status: number, statusText: string, headers: string[], resume: () => void): boolean {
    const { edge, admitted } = this.passage;
    this.answered = true;
    this.resumeUpstream = resume;
    clearTimeout(this.timer);
    if (!admitted.session?.grant) return this.writeHead(status, statusText, headers, NO_COOKIES);

    const heldBack: Buffer[] = (this.heldBack = []);
    void edge.renewedCookies(admitted.session).then((cookies) => {
      this.heldBack = undefined;
      if (!this.writeHead(status, statusText, headers, cookies)) return;
      for (const chunk of heldBack) this.onData(chunk);
      if (this.upstreamDone) this.onEnd();
      else resume();
    });
    return true;
  }

  onData(chunk: Buffer): boolean {
    if (this.over || chunk.length === 0) return true;
    if (this.heldBack) {
      this.heldBack.push(chunk);
      return false;
    }
    const { response } = this.passage;
    this.wroteBody = true;
    if (response.write(chunk)) return true;
    // Not the transport's own `resume`: once this response is whole, that belongs to the connection's next.
    if (response.listenerCount('drain') === 0) response.on('drain', () => this.resumeUpstream?.());
    return false;
  }

  onEnd(): void {
    this.upstreamDone = true;
    this.resumeUpstream = undefined;
    if (!this.over && !this.heldBack) this.passage.response.end();
  }

  onError(error: unknown): void {
    if (this.over) return;
    const { upstream, inbound } = this.passage;
    if (!this.abortUpstream && this.member) {
      // Nothing was sent, so any request may go to another member.
      upstream.rest(this.member);
      const next = upstream.pick((this.refusedBy = [...(this.refusedBy ?? []), this.member]));
      if (next) return this.send(next);
    } else if (!this.answered && !this.repeated && RESETS.has(codeOf(error) ?? '')) {
      // An upstream may close a kept-alive connection just as it is used again (RFC 9112 section 9.3.1).
      this.repeated = true;
      if (REPEATABLE_METHODS.has(inbound.method) && !inbound.hasBody) return this.send(upstream.pick());
    }
    this.fail(new Refusal('UPSTREAM_UNAVAILABLE', { internal: `${upstream.name}: ${messageOf(error)}` }));
  }

  private send(member: Member | undefined): void {
    const { inbound, request, upstream, target, headers } = this.passage;
    if (!member) return this.fail(new Refusal('UPSTREAM_UNAVAILABLE'));
    this.member = member;
    this.abortUpstream = undefined;
    this.body = inbound.hasBody ? new RequestBody(request, this) : undefined;
    const host = upstream.config.preserveHost ? inbound.host : member.host;
    member.transport.send(
      { method: inbound.method, target, headers: ['Host', host].concat(headers), body: this.body },
      this,
    );
  }

  private writeHead(status: number, statusText: string, raw: string[], cookies: readonly string[]): boolean {
    if (this.over) return false;
    const { edge, response, upstream } = this.passage;
    try {
      response.writeHead(status, statusText, responseHeaders(raw, edge.cookies, cookies));
    } catch (error) {
      this.fail(new Refusal('UPSTREAM_UNAVAILABLE', { internal: `${upstream.name}: ${messageOf(error)}` }));
      return false;
    }
    // Node keeps the headers back for the first chunk, which in an event stream may be long in coming.
    process.nextTick(() => {
      if (!this.wroteBody && !this.over && !response.writableEnded) response.write(NOTHING);
    });
    return true;
  }

  private onTimeout(): void {
    const { name, config } = this.passage.upstream;
    if (this.body?.awaitsClient) this.timer?.refresh();
    else
      this.fail(new Refusal('UPSTREAM_TIMEOUT', { internal: `${name}: no answer in ${config.timeout} ms` }));
  }

  private fail(refusal: Refusal): void {
    if (this.over) return;
    this.stop();
    const { edge, inbound, response, admitted } = this.passage;
    void edge.refuseWithCookies(inbound, response, refusal, admitted.session);
  }

  /** Frees the upstream. */
  private stop(): void {
    if (this.over) return;
    this.over = true;
    clearTimeout(this.timer);
    if (!this.upstreamDone) this.abortUpstream?.();
    this.body?.destroy();
  }
}
