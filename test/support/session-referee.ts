import assert from 'node:assert/strict';
import { decodeJwt } from 'jose';
import { expectedRows, OUTCOMES } from './session-oracle.ts';

/** How far behind the replica is that a failover promotes. */
const REPLICA_LAG = 10_000;
/** How long a node that was not notified of a revocation may serve from its cache. */
const MAX_LEASE_MS = 5000;
/** Tokens count whole seconds, and a refresh within a second of the last is not written. */
const ROUNDING = 1000;

export const generationOf = (token) => decodeJwt(token.value).gen;

/** Passes one session's requests to the real nodes, and checks every answer. */
export class Referee {
  /** Set once the session is revoked: when, and the nodes that must know it. */
  ended;
  /** True once the session has run past one of its lifetimes. */
  expired = false;
  replicas = [];

  constructor({ nodes, clock, reach }, record) {
    Object.assign(this, { nodes, clock, reach, record, policy: record.policy });
    this.history = { generation: 0, presented: new Map([[0, 0]]), refreshedAt: record.refreshedAt };
    this.lastRefresh = record.refreshedAt;
    this.replicas.push({ until: Infinity, record, history: structuredClone(this.history) });
  }

  /** Returns the new tokens, if the response has any. */
  async present(request) {
    const { node, requestKind, access, refresh, byThief } = request;
    const now = this.clock.now();
    if (requestKind !== 'refresh' && this.nodes[node].isCached(request)) return this.checkCached(request);

    let tokenSet, outcome;
    try {
      tokenSet = await this.nodes[node].authenticate(request, requestKind);
      outcome = tokenSet ? (tokenSet.refresh ? 'both' : 'access') : 'served';
    } catch (error) {
      if (error.status !== 401) throw error;
      outcome = error.code;
    }

    const hasAccess = requestKind !== 'refresh' && access !== undefined && now < access.expiresAt;
    if (!hasAccess && !refresh) return assert.equal(outcome, 'TOKEN_EXPIRED');
    if (this.ended) {
      this.reach('1 ended');
      this.ended.knownTo.add(node);
      return assert.equal(outcome, 'SESSION_ENDED', 'An ended session came back');
    }
    if (this.hasExpired(hasAccess ? access : refresh, outcome)) return undefined;

    const generation = generationOf(refresh ?? access);
    const rows = expectedRows(this.history, this.policy, { generation, hasAccess, requestKind }, now);
    rows.forEach(this.reach);
    this.lastRefresh = Math.max(this.lastRefresh, this.history.refreshedAt);
    if (!byThief)
      assert.notEqual(outcome, 'SESSION_ENDED', `A legitimate client was signed out (row ${rows.at(-1)})`);
    assert.equal(outcome, OUTCOMES[rows.at(-1)], `Row ${rows.at(-1)} gave ${outcome}`);
    if (tokenSet?.refresh) assert.equal(generationOf(tokenSet.refresh), this.history.generation);
    if (tokenSet) assert.ok(tokenSet.access.expiresAt <= this.record.expiresAt, 'A token outlives maxAge');
    if (outcome === 'SESSION_ENDED') this.ended = { at: now, knownTo: new Set([node]), byTheft: true };
    await this.replicate();
    return tokenSet;
  }

  /** Runs the proxy's second check of the session, made just before a response is sent. */
  async recheck(node, tokenSet) {
    const left = await this.nodes[node].dropSupersededTokens(tokenSet);
    if (this.ended) {
      this.reach('leaves after the end');
      return assert.equal(left, undefined, 'An ended session’s cookies were sent');
    }
    const { generation, presented, refreshedAt } = this.history;
    const end = Math.min(this.record.expiresAt, refreshedAt + this.policy.idleTimeout - ROUNDING);
    if (this.clock.now() >= end) return left;
    assert.ok(left, 'A live session’s cookies were dropped');
    if (!tokenSet.refresh) return left;
    const state = generationOf(tokenSet.refresh) !== generation ? 'replaced' : 'current';
    const isUsed = presented.has(generation);
    this.reach(`leaves ${state}, newest ${isUsed ? 'used' : 'unused'}`);
    assert.equal(left.refresh !== undefined, state === 'current' && !isUsed, 'The wrong cookies left');
    return left;
  }

  async logOut(node, tokens, everywhere) {
    if (this.ended) return;
    await this.nodes[node].signOut(tokens, everywhere);
    this.reach(everywhere ? 'logout everywhere' : 'logout');
    this.ended = { at: this.clock.now(), knownTo: new Set([node]) };
    await this.replicate();
  }

  /** Puts the store back to what a lagging replica held, even if that brings a removed record back. */
  async failOver(choice) {
    const recent = this.replicas.filter(({ until }) => this.clock.now() - until < REPLICA_LAG);
    const index = choice % recent.length;
    const { record, history } = recent[index];
    const { store } = this.nodes[0];
    await store.remove(this.record.userId, [this.record.id]);
    if (record) await store.create(record);
    if (record && this.ended) this.reach('ended record restored');
    this.history = structuredClone(history);
    this.replicas = [...recent.slice(0, index), { until: Infinity, record, history }];
  }

  async checkAudit() {
    const events = await this.nodes[0].database.read((db) =>
      db
        .selectFrom('audit_events')
        .select('id')
        .where('type', '=', 'token_theft')
        .where('details', 'like', `%${this.record.id}%`)
        .execute(),
    );
    assert.equal(events.length, this.ended?.byTheft ? 1 : 0, 'Thefts in the audit log');
  }

  checkCached({ node, access, refresh }) {
    const now = this.clock.now();
    this.reach('cached');
    assert.ok(now < access.expiresAt, 'An expired token was served');
    const stale = this.ended && (this.ended.knownTo.has(node) || now - this.ended.at >= MAX_LEASE_MS);
    assert.ok(!stale, 'An ended session was served from the cache');
    assert.ok(generationOf(refresh ?? access) <= this.newestPresented, 'The cache hid a first use');
  }

  hasExpired(token, outcome) {
    const now = this.clock.now();
    const { idleTimeout } = this.policy;
    const vouchedAt = Math.max(this.history.refreshedAt - ROUNDING, decodeJwt(token.value).iat * 1000);
    const isTooOld = now >= this.record.expiresAt;
    if (isTooOld || now >= this.lastRefresh + idleTimeout) {
      this.reach(isTooOld ? '1 maxAge' : '1 idle');
      assert.equal(outcome, 'SESSION_ENDED', 'A session outlived its lifetime');
    } else if (now < vouchedAt + idleTimeout || outcome !== 'SESSION_ENDED') {
      if (now >= this.history.refreshedAt + idleTimeout) this.reach('1 kept by iat');
      return false;
    }
    return (this.expired = true);
  }

  async replicate() {
    this.newestPresented = Math.max(this.newestPresented ?? 0, ...this.history.presented.keys());
    const [record] = await this.nodes[0].store.read([this.record]);
    const last = this.replicas.at(-1);
    if (record?.stamp === last.record?.stamp) return;
    last.until = this.clock.now();
    this.replicas.push({ until: Infinity, record, history: structuredClone(this.history) });
  }
}
