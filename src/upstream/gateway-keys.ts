import { createLocalJWKSet, type JSONWebKeySet, type JWSHeaderParameters } from 'jose';
import { VerificationError } from './verification-error.js';

/** How long a key stays trusted after the gateway has stopped publishing it. */
const MAX_AGE_MS = 5 * 60_000;
/** The least time between fetches, so that made-up key ids cannot flood the gateway. */
const COOLDOWN_MS = 1000;

interface KeySet {
  ids: Set<string | undefined>;
  find: ReturnType<typeof createLocalJWKSet>;
  fetchedAt: number;
}

/** The gateway's public keys. jose's remote key set is not used, because it has no cooldown after a fetch that failed. */
export class GatewayKeys {
  private known?: KeySet;
  private latest?: { result: Promise<KeySet>; endedAt?: number };

  constructor(
    private readonly url: URL,
    private readonly timeout: number,
    private readonly clock: { now(): number },
  ) {}

  async find(header: JWSHeaderParameters) {
    const { known } = this;
    const isUsable = known?.ids.has(header.kid) && this.isWithin(MAX_AGE_MS, known.fetchedAt);
    return (known && isUsable ? known : await this.refresh()).find(header);
  }

  /** Callers share a fetch that is in progress, and during the cooldown they share its result or error. */
  private refresh(): Promise<KeySet> {
    const { latest } = this;
    if (latest && (latest.endedAt === undefined || this.isWithin(COOLDOWN_MS, latest.endedAt)))
      return latest.result;
    const attempt: NonNullable<typeof latest> = {
      result: this.download().finally(() => (attempt.endedAt = this.clock.now())),
    };
    this.latest = attempt;
    return attempt.result;
  }

  private async download(): Promise<KeySet> {
    try {
      const response = await fetch(this.url, {
        redirect: 'manual',
        signal: AbortSignal.timeout(this.timeout),
      });
      if (response.status !== 200) {
        await response.body?.cancel();
        throw new Error(`${this.url.href} answered ${response.status}`);
      }
      const jwks = (await response.json()) as JSONWebKeySet;
      const find = createLocalJWKSet(jwks);
      this.known = { find, ids: new Set(jwks.keys.map(({ kid }) => kid)), fetchedAt: this.clock.now() };
      return this.known;
    } catch (cause) {
      throw new VerificationError('KEYS_UNAVAILABLE', { cause });
    }
  }

  /** A clock that is set back must not lengthen the wait. */
  private isWithin(duration: number, since: number): boolean {
    return Math.abs(this.clock.now() - since) < duration;
  }
}
