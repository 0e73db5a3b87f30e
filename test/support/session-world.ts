import assert from 'node:assert/strict';
import { generationOf, Referee } from './session-referee.ts';

/** A record remembers 16 generations, so a delayed request must arrive before it is that far behind. */
const MAX_BEHIND = 12;

const take = (list, choice) => list.splice(choice % Math.max(1, list.length), 1)[0];

/**
 * Simulates tabs that share one cookie jar, the network between them and the nodes, and a thief, within the
 * manual's limits: only a delayed upload stays on the network for as long as the grace period.
 */
export class World {
  /** Requests on their way to a node. */
  requests = [];
  /** Replies that wait for a slow upstream, for any length of time. */
  slow = [];
  /** Replies on their way to the client. */
  replies = [];

  constructor(setting, { record, access, refresh }) {
    this.referee = new Referee(setting, record);
    this.clock = setting.clock;
    this.policy = record.policy;
    this.isCookie = record.policy.delivery === 'cookie';
    // With no grace period, the guarantees hold only for a client that never races or loses a reply.
    this.isStrict = record.policy.reuseGrace === 0;
    this.jar = { access, refresh };
    this.copies = [refresh];
  }

  /** A request and its reply, which goes as far as `upTo` for now. */
  async send({ node, requestKind, upTo }) {
    const request = this.compose(node, requestKind);
    if (this.isStrict || upTo === 'client') return this.complete(request);
    if (upTo === 'network') return void this.requests.push(request);
    const reply = await this.arrive(request);
    if (!reply || upTo === 'lost') return;
    if (upTo === 'upstream' && request.requestKind !== 'refresh') this.slow.push(reply);
    else await this.leave(reply);
  }

  async deliverRequest({ choice }) {
    const request = take(this.requests, choice);
    if (request) await this.leave(await this.arrive(request));
  }

  async finishSlow({ choice }) {
    await this.leave(take(this.slow, choice));
  }

  deliverReply({ choice }) {
    this.land(take(this.replies, choice));
  }

  async burst({ node, choice }) {
    for (let count = 0; count < 2 + (choice % 4); count++) await this.complete(this.compose(node, 'refresh'));
  }

  async wait({ time }) {
    const isDue = ({ since }) => this.clock.now() + time - since >= this.policy.reuseGrace;
    await this.flushRequests((request) => request.requestKind !== 'upload' && isDue(request));
    for (const reply of this.replies.filter(isDue).reverse()) this.land(reply);
    this.replies = this.replies.filter((reply) => !isDue(reply));
    this.clock.advance(time);
  }

  async failOver({ choice }) {
    if (!this.isStrict) await this.referee.failOver(choice);
  }

  /** A thief tries one of the last refresh tokens, and throws away what comes back. */
  async replay({ node, requestKind, choice }) {
    const refresh = this.copies.at(-1 - (choice % Math.min(4, this.copies.length)));
    if (this.isStrict && refresh === this.copies.at(-1)) return;
    await this.arrive({ node, requestKind: this.isCookie ? requestKind : 'refresh', refresh, byThief: true });
  }

  async logOut({ node, choice }) {
    await this.referee.logOut(node, this.jar, choice % 2 === 1);
  }

  /** A thief takes the current token and uses its successor. Then the owner comes back. */
  async takeOver({ node }) {
    if (this.referee.ended || !this.policy.rotates) return;
    await this.flushRequests(() => true);
    const present = (refresh) => this.arrive({ node, requestKind: 'refresh', refresh, byThief: true });
    let stolen = this.jar.refresh;
    for (let round = 0; round < 3; round++) {
      stolen = (await present(stolen))?.tokenSet.refresh ?? stolen;
      this.clock.advance(this.policy.reuseGrace);
    }
    // Whoever comes second looks like the thief.
    await present(this.jar.refresh);
    assert.ok(this.referee.ended || this.referee.expired, 'Two holders of one session went unnoticed');
    await present(stolen);
  }

  compose(node, requestKind) {
    const since = this.clock.now();
    const { refresh } = this.jar;
    const access = since < this.jar.access.expiresAt ? this.jar.access : undefined;
    if (this.isCookie) return { node, requestKind, since, access, refresh };
    return access && requestKind !== 'refresh'
      ? { node, requestKind, since, access }
      : { node, requestKind: 'refresh', since, refresh };
  }

  async complete(request) {
    const reply = await this.arrive(request);
    if (!reply) return;
    await this.leave(reply);
    this.land(this.replies.pop());
  }

  async arrive(request) {
    if (request.refresh) {
      const generation = generationOf(request.refresh);
      const mayRotate =
        request.requestKind === 'refresh' || this.clock.now() >= (request.access?.expiresAt ?? 0);
      await this.flushRequests((other) => {
        const behind = generation - generationOf(other.refresh ?? other.access);
        // An upload is tolerated for one rotation only, and this request may cause the second.
        const isOverdue = this.clock.now() - other.since >= this.policy.reuseGrace;
        return behind >= MAX_BEHIND || (behind > 0 && isOverdue && mayRotate);
      });
    }
    if (this.referee.expired) return undefined;
    const tokenSet = await this.referee.present(request);
    return tokenSet && { request, tokenSet };
  }

  async leave(reply) {
    if (!reply) return;
    const { request } = reply;
    const tokenSet =
      request.requestKind === 'refresh'
        ? reply.tokenSet
        : await this.referee.recheck(request.node, reply.tokenSet);
    this.replies.push({ request, tokenSet, since: this.clock.now() });
  }

  land(reply) {
    if (!reply?.tokenSet) return;
    // A browser takes any cookie. An app drops the answer to a token that it has since replaced.
    if (!this.isCookie && reply.request.refresh.value !== this.jar.refresh.value) return;
    const { access, refresh = this.jar.refresh } = reply.tokenSet;
    const step = generationOf(refresh) - generationOf(this.jar.refresh);
    assert.ok(step >= 0, 'An old refresh token overwrote its successor');
    if (step > 0) this.copies.push(refresh);
    this.jar = { access, refresh };
  }

  async flushRequests(isDue) {
    const due = this.requests.filter(isDue);
    this.requests = this.requests.filter((request) => !due.includes(request));
    due.sort((a, b) => a.since - b.since);
    for (const request of due) await this.leave(await this.arrive(request));
  }
}
