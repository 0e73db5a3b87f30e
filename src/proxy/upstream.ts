import type { UpstreamConfig } from '../config/config.js';
import type { Transport } from './transport.js';
import { undiciTransport } from './undici-transport.js';

export interface Member {
  origin: string;
  host: string;
  transport: Transport;
  /** On the monotonic clock. */
  restingUntil: number;
}

/** How long a member that refused a connection is passed over. */
const REST = 2000;

/** One named service, with the members that requests are spread over. */
export class Upstream {
  readonly members: Member[];
  private turn = 0;

  constructor(
    readonly name: string,
    readonly config: UpstreamConfig,
  ) {
    this.members = config.urls.map((origin) => ({
      origin,
      host: new URL(origin).host,
      transport: undiciTransport(origin),
      restingUntil: 0,
    }));
  }

  /** The next in turn that has not refused this request. One that is resting is the last resort. */
  pick(refused: readonly Member[] = []): Member | undefined {
    const { members } = this;
    let resting: Member | undefined;
    for (let tried = 0; tried < members.length; tried++) {
      const member = members[(this.turn = (this.turn + 1) % members.length)];
      if (!member || refused.includes(member)) continue;
      if (member.restingUntil === 0 || member.restingUntil < performance.now()) return member;
      resting ??= member;
    }
    return resting;
  }

  rest(member: Member): void {
    member.restingUntil = performance.now() + REST;
  }

  async close(): Promise<void> {
    await Promise.all(this.members.map(({ transport }) => transport.close()));
  }
}
