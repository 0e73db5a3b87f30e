import type { IncomingMessage, ServerResponse } from 'node:http';
import { Refusal } from '../base/errors.js';
import type { Caller } from '../core/policy/principal.js';
import type { SignInContext, SignInPolicy } from '../core/sign-in/types.js';
import type { Authenticated } from '../core/sessions/authenticator.js';
import type { Device } from '../core/sessions/record.js';
import type { Grant } from '../core/sessions/sessions.js';
import { isApiKey } from '../core/sessions/verifier.js';
import { credentialsOf } from './admit.js';
import { isCrossSiteWrite } from './cross-site.js';
import type { Edge } from './runtime.js';
import { clientOf, type Inbound } from './inbound.js';

/** One request to the gateway itself. */
export class Visit {
  private static readonly all = new WeakMap<IncomingMessage, Visit>();
  private session?: Authenticated;

  private constructor(
    readonly edge: Edge,
    readonly inbound: Inbound,
    readonly response: ServerResponse,
  ) {}

  static begin(edge: Edge, inbound: Inbound, request: IncomingMessage, response: ServerResponse): void {
    Visit.all.set(request, new Visit(edge, inbound, response));
  }

  static of(request: IncomingMessage): Visit {
    const visit = Visit.all.get(request);
    if (!visit) throw new Error('A request reached Express without passing the dispatcher');
    return visit;
  }

  get core() {
    return this.edge.core;
  }

  get client() {
    return clientOf(this.inbound);
  }

  get relyingParty() {
    return this.edge.site.relyingParty(this.inbound);
  }

  /** For a sign-in at this request. */
  signInContext(policy: SignInPolicy, device?: Device): SignInContext {
    return { policy, device, client: this.client, replaces: this.inbound.cookies };
  }

  refuseCrossSite(): void {
    if (isCrossSiteWrite(this.inbound, this.edge.site)) throw new Refusal('CROSS_SITE_REQUEST');
  }

  /** Who is asking, fresh from the stores. Follow it with `deliverRenewal`, whatever the answer is to be. */
  async authenticate(): Promise<Caller & { session: Authenticated }> {
    const { client } = this;
    const session = await this.core.authenticator.authenticate(
      credentialsOf(this.inbound),
      'request',
      client,
    );
    const { user } = session.lease.identity;
    const { record } = session.lease.standing;
    this.session = session;
    this.inbound.userId = user.id;
    return {
      user,
      client,
      session,
      ...(isApiKey(record) ? { apiKeyId: record.id } : { sessionRecord: record }),
    };
  }

  /** Adds the cookies of an invisible refresh, if there was one. */
  async deliverRenewal(): Promise<void> {
    const { session } = this;
    this.session = undefined;
    this.addCookies(await this.edge.renewedCookies(session));
  }

  setCookies(grant: Grant): void {
    // A challenge can be taken to another entrance than the one that issued it.
    if (grant.record.policy.delivery !== 'cookie') throw new Refusal('INVALID_CHALLENGE');
    this.session = undefined;
    this.addCookies(this.edge.cookies.set(grant, this.core.clock.now()));
  }

  /** For a sign-in whose cookies may go by other names than those that it replaces. */
  replaceCookies(grant: Grant): void {
    const { access, refresh } = this.inbound.cookies;
    if (access.length + refresh.length > 0) this.addCookies(this.edge.cookies.makeWayFor(grant));
    this.setCookies(grant);
  }

  clearCookies(): void {
    this.session = undefined;
    this.addCookies(this.edge.cookies.clear());
  }

  private addCookies(cookies: string[]): void {
    if (cookies.length > 0 && !this.response.headersSent) this.response.appendHeader('Set-Cookie', cookies);
  }
}
