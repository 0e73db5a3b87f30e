import { readFileSync } from 'node:fs';
import type { UpstreamConfig } from '../config/config.js';
import type { ConnectionLimit } from './connection-limit.js';
import { middlewareTransport } from './middleware-transport.js';
import type { Transport } from './transport.js';
import { undiciTransport } from './undici-transport.js';

export interface Member {
  origin: string;
  host: string;
  /** Each is created when first needed, so that a transport nobody uses is never loaded. */
  transports: Partial<Record<UpstreamConfig['transport'], Transport>>;
  /** A time on the monotonic clock. */
  downUntil: number;
}

const TRANSPORTS = { undici: undiciTransport, 'http-proxy-middleware': middlewareTransport };

/** How long a member that refused a connection is skipped. */
const DOWN_FOR_MS = 2000;

/** One named service, with the members that requests are spread over. */
export class Upstream {
  readonly members: Member[];
  private readonly ca: Buffer | undefined;
  private turn = 0;

  constructor(
    readonly name: string,
    readonly config: UpstreamConfig,
    readonly connections: ConnectionLimit,
  ) {
    this.ca = config.ca === undefined ? undefined : readFileSync(config.ca);
    this.members = config.urls.map((origin) => ({
      origin,
      host: new URL(origin).host,
      transports: {},
      downUntil: 0,
    }));
  }

  /** Returns the next member, round robin, that has not refused this request. A member that is marked down is the last resort. */
  pick(refused: readonly Member[] = []): Member | undefined {
    const { members } = this;
    let markedDown: Member | undefined;
    for (let tried = 0; tried < members.length; tried++) {
      const member = members[(this.turn = (this.turn + 1) % members.length)];
      if (!member || refused.includes(member)) continue;
      if (member.downUntil === 0 || member.downUntil < performance.now()) return member;
      markedDown ??= member;
    }
    return markedDown;
  }

  transportTo(member: Member, forWebSocket: boolean): Transport {
    const kind = forWebSocket ? 'http-proxy-middleware' : this.config.transport;
    return (member.transports[kind] ??= TRANSPORTS[kind](member.origin, this.ca, this.config.maxConnections));
  }

  markDown(member: Member): void {
    member.downUntil = performance.now() + DOWN_FOR_MS;
  }

  async close(): Promise<void> {
    const transports = this.members.flatMap((member) => Object.values(member.transports));
    await Promise.all(transports.map((transport) => transport.close()));
  }
}
