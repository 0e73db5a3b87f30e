import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { GatewayError } from '../base/errors.js';

export function bodyTooLarge(maxBody: number): GatewayError {
  return new GatewayError('BODY_TOO_LARGE', {
    message: `The body is larger than this route's limit of ${maxBody} bytes.`,
  });
}

interface Observer {
  /** The upstream is ready for the body. */
  onBodyWanted(): void;
  /** Another chunk of the body, or its end, has been passed on. */
  onBodyProgress(bytes: number): void;
}

/**
 * A client's body, for one attempt. Transports destroy a body when they fail; with this in between, the
 * client can still be told why, and a body that was never read can go to another member.
 */
export class RequestBody extends Readable {
  private attached = false;

  constructor(
    private readonly source: IncomingMessage,
    private readonly observer: Observer,
  ) {
    super();
    // The transport has been told of the failure that destroyed it.
    this.on('error', () => undefined);
  }

  /** Whether the delay, if there is one, is the client's and not the upstream's. */
  get awaitsClient(): boolean {
    return this.attached && !this.destroyed && !this.source.readableEnded && !this.source.isPaused();
  }

  override _read(): void {
    if (!this.attached) {
      this.attached = true;
      this.observer.onBodyWanted();
      this.source.on('data', this.onData).on('end', this.onEnd);
    }
    this.source.resume();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    // What is left is read and dropped, since many clients look for an answer only when they have sent all.
    if (this.attached) this.source.off('data', this.onData).off('end', this.onEnd).resume();
    done(error);
  }

  private readonly onData = (chunk: Buffer): void => {
    this.observer.onBodyProgress(chunk.length);
    if (!this.destroyed && !this.push(chunk)) this.source.pause();
  };

  private readonly onEnd = (): void => {
    this.observer.onBodyProgress(0);
    this.push(null);
  };
}
