import { Pool, type Dispatcher } from 'undici';
import { CONNECT_TIMEOUT, MOST_HEADER_BYTES, type Receiver, type Transport } from './transport.js';

export function undiciTransport(origin: string): Transport {
  const pool = new Pool(origin, {
    // The exchange times the headers, and a quiet stream is not to be cut.
    headersTimeout: 0,
    bodyTimeout: 0,
    connectTimeout: CONNECT_TIMEOUT,
    maxHeaderSize: MOST_HEADER_BYTES,
  });
  return {
    send({ method, target, headers, body }, receiver) {
      // Not idempotent, whatever the method: whether to try again is the exchange's decision.
      pool.dispatch({ method, path: target, headers, body, idempotent: false }, new Handler(receiver));
    },
    close: () => pool.close(),
  };
}

/** Uses the older callbacks, because the newer ones parse every header a second time. */
class Handler implements Dispatcher.DispatchHandler {
  constructor(private readonly receiver: Receiver) {}

  onConnect(abort: () => void): void {
    this.receiver.onConnect(abort);
  }

  onHeaders(status: number, raw: Buffer[], resume: () => void, statusText: string): boolean {
    if (status < 200) return true;
    const headers = raw.map((bytes) => bytes.toString('latin1'));
    return this.receiver.onHeaders(status, statusText, headers, resume);
  }

  onData(chunk: Buffer): boolean {
    return this.receiver.onData(chunk);
  }

  onComplete(): void {
    this.receiver.onEnd();
  }

  onError(error: Error): void {
    this.receiver.onError(error);
  }
}
