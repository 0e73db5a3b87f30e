import type { Socket } from 'node:net';

/** An unassigned status, which undici reports like any other 1xx. */
export const RELABELLED_CONTINUE = 109;

const CR = 0x0d;
const LF = 0x0a;
const ZERO = 0x30;
const ONE = 0x31;
const NINE = 0x39;
/** Where the status starts in `HTTP/1.1 100`. */
const STATUS_AT = 9;

/**
 * A client must accept a `100 Continue` that it did not ask for (RFC 9110 section 15.2), but undici drops the
 * connection. This changes that status before undici reads it. It looks only at the 1xx responses that come before
 * a final one, and keeps no bytes back.
 */
export class ContinueRelabeller {
  private active = false;
  /** The position in the current response. */
  private offset = 0;
  private secondDigit = 0;
  private atLineStart = false;

  attach(socket: Socket): void {
    const push = socket.push.bind(socket);
    socket.push = (chunk: Buffer | null, encoding) => {
      if (chunk) this.scan(chunk);
      return push(chunk, encoding);
    };
  }

  /** The next bytes to arrive are the start of a response. */
  expectResponse(): void {
    this.active = true;
    this.offset = 0;
    this.atLineStart = false;
  }

  private scan(chunk: Buffer): void {
    for (let index = 0; this.active && index < chunk.length; index++) {
      const byte = chunk[index] ?? 0;
      // The parser skips empty lines before a response.
      if (byte === CR || (byte === LF && this.offset === 0)) continue;
      const digit = this.offset++ - STATUS_AT;
      if (digit === 0) this.active = byte === ONE;
      else if (digit === 1) this.secondDigit = byte;
      else if (digit === 2 && this.secondDigit === ZERO && byte === ZERO) chunk[index] = NINE;

      if (byte === LF && this.atLineStart) this.expectResponse();
      else this.atLineStart = byte === LF;
    }
  }
}
