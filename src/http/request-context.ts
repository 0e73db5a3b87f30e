import type { IncomingMessage, ServerResponse } from 'node:http';
import { GatewayError } from '../base/errors.js';
import type { Client } from '../core/events/event.js';
import { findMembership } from '../core/memberships/membership.js';
import { isFreshProof } from '../core/policy/device-proof.js';
import { forbidImpersonation, userPrincipal, type UserPrincipal } from '../core/policy/principal.js';
import type { Authenticated } from '../core/sessions/authenticator.js';
import { isSession } from '../core/sessions/bearer-credential.js';
import type { Device, SessionRecord } from '../core/sessions/record.js';
import type { TokenSet } from '../core/sessions/sessions.js';
import type { SignInContext, SignInPolicy } from '../core/sign-in/types.js';
import { chosenIdentity, NOT_A_MEMBER } from './chosen-tenant.js';
import { offerBinding } from './device-binding.js';
import { describeClient, presentedTokens, type Inbound } from './inbound.js';
import { requestedLanguages } from './requested-languages.js';
import type { HttpRuntime } from './runtime.js';
import { signInChangeDenial } from './sign-in-changes.js';

/** The context of one request to the gateway's own routes. */
export class RequestContext {
  private static readonly byRequest = new WeakMap<IncomingMessage, RequestContext>();
  private session?: Authenticated;
  /** Set for the few routes with an unsafe method that an impersonated session may use. */
  allowsImpersonation = false;
  private adminDenial?: GatewayError;

  private constructor(
    readonly runtime: HttpRuntime,
    readonly inbound: Inbound,
    readonly response: ServerResponse,
  ) {}

  static begin(
    runtime: HttpRuntime,
    inbound: Inbound,
    request: IncomingMessage,
    response: ServerResponse,
  ): void {
    RequestContext.byRequest.set(request, new RequestContext(runtime, inbound, response));
  }

  static of(request: IncomingMessage): RequestContext {
    const context = RequestContext.byRequest.get(request);
    if (!context) throw new Error('A request reached Express without passing the dispatcher');
    return context;
  }

  get services() {
    return this.runtime.services;
  }

  get client(): Client {
    const { inbound } = this;
    const { address, userAgent } = describeClient(inbound);
    return { address, userAgent, languages: () => requestedLanguages(inbound) };
  }

  /** A signal that aborts once the client has left, for work that is of no use without it. */
  get signal(): AbortSignal {
    const closed = new AbortController();
    const abort = () => closed.abort(new GatewayError('BAD_REQUEST', { message: 'The client has left.' }));
    if (this.response.destroyed) abort();
    else this.response.once('close', abort);
    return closed.signal;
  }

  get relyingParty() {
    return this.runtime.site.relyingParty(this.inbound);
  }

  /** Builds the context for a sign-in made by this request. */
  signInContext(policy: SignInPolicy, device?: Device): SignInContext {
    return { policy, device, client: this.client, replaces: this.inbound.cookies };
  }

  /**
   * Authenticates the request against the stores. Call `sendRenewedCookies` afterwards, whatever the response will be.
   */
  async authenticate(): Promise<UserPrincipal & { session: Authenticated }> {
    const { client } = this;
    const session = await this.services.authenticator.authenticate(
      presentedTokens(this.inbound),
      'request',
      client,
    );
    const { record, account } = session.verified;
    if (!isSession(record) && record.type.opensOnlyRoutes) {
      throw new GatewayError('UNAUTHENTICATED', {
        message: `The gateway's own API cannot be used with ${record.type.withArticle}.`,
      });
    }
    this.session = session;
    this.inbound.userId = account.id;
    this.inbound.userLocale = account.locale;
    const identity = chosenIdentity(this.services, this.inbound, session.lease);
    const membership = identity && findMembership(account, identity.user.tenant);
    if (!membership) throw NOT_A_MEMBER;
    const adminDenial = (this.adminDenial = this.runtime.admin.check(this.inbound, identity));
    const principal = {
      signInChangeDenial: signInChangeDenial(this.runtime, this.inbound),
      ...userPrincipal(identity.user, record, client),
      adminDenial,
      membershipId: membership.id,
      hasFreshDeviceProof: isSession(record) && this.hasFreshProof(record),
      session,
    };
    if (!this.allowsImpersonation && !['GET', 'HEAD'].includes(this.inbound.method))
      forbidImpersonation(principal);
    return principal;
  }

  /** Throws if the `admin` setting denies the request, going by what is known of it so far. */
  guardAdministration(): void {
    const denial = this.adminDenial ?? this.runtime.admin.checkPlace(this.inbound);
    if (!denial) return;
    this.services.metrics.count('denied-by-admin');
    throw denial;
  }

  /** Adds the new cookies to the response if `authenticate` refreshed the session. */
  async sendRenewedCookies(): Promise<void> {
    const { session } = this;
    this.session = undefined;
    this.addCookies(await this.runtime.renewedCookies(session));
  }

  setCookies(tokenSet: TokenSet): void {
    // A client can present a challenge at a different sign-in route from the one that issued it.
    if (tokenSet.record.policy.delivery !== 'cookie') throw new GatewayError('INVALID_CHALLENGE');
    this.session = undefined;
    this.addCookies(this.runtime.cookies.set(tokenSet, this.services.clock.now()));
    if (!tokenSet.isFirst || tokenSet.record.binding) return;
    // An earlier session's binding would otherwise bring that session's cookies back.
    this.addCookies(this.runtime.cookies.binding.clear(this.inbound.headers.cookie));
    offerBinding(this.runtime, this.response, tokenSet);
  }

  /** Sets the cookies of a sign-in, and clears existing session cookies with other names that would hide them. */
  replaceCookies(tokenSet: TokenSet): void {
    this.clearShadowingCookies(tokenSet);
    this.setCookies(tokenSet);
  }

  clearShadowingCookies(tokenSet: TokenSet): void {
    const { access, refresh } = this.inbound.cookies;
    if (access.length + refresh.length > 0) this.addCookies(this.runtime.cookies.clearShadowing(tokenSet));
  }

  clearCookies(): void {
    this.session = undefined;
    const { cookies } = this.runtime;
    this.addCookies([...cookies.clear(), ...cookies.binding.clear(this.inbound.headers.cookie)]);
  }

  private hasFreshProof(record: SessionRecord): boolean {
    if (!record.binding) return false;
    const values = this.runtime.cookies.binding.read('proof', this.inbound.headers.cookie);
    return isFreshProof(record, values, this.services.clock.now());
  }

  private addCookies(cookies: string[]): void {
    if (cookies.length > 0 && !this.response.headersSent) this.response.appendHeader('Set-Cookie', cookies);
  }
}
