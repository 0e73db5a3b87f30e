import { buildConnector, Pool, type Dispatcher } from 'undici';
import { CONNECT_TIMEOUT, MOST_HEADER_BYTES, type Receiver, type Transport } from './transport.js';

const NOT_ASCII = /[^ -~]/;

export function undiciTransport(origin: string, ca: Buffer | undefined): Transport {
  const connector = buildConnector({ ca, timeout: CONNECT_TIMEOUT });
  const pool = new Pool(origin, {
    // The exchange times the headers, and a quiet stream is not to be cut.
    headersTimeout: 0,
    bodyTimeout: 0,
    maxHeaderSize: MOST_HEADER_BYTES,
    // Otherwise the certificate is checked against the Host header, which is the client's to choose.
    connect: (options, done) => connector({ ...options, servername: undefined }, done),
  });
  return {
    send({ method, target, headers, body }, receiver) {
      // Whether to try again is the exchange's decision, and a server name that varied would cost connections.
      const options = { method, path: target, headers, body, idempotent: false, servername: 'upstream' };
      pool.dispatch(options, new Handler(receiver));
    },
    close: () => pool.destroy(),
  };
}

/** Uses the older callbacks, because the newer ones parse every header a second time. */
class Handler implements Dispatcher.DispatchHandler {
  private notModified = false;

  constructor(private readonly receiver: Receiver) {}

  onConnect(abort: () => void): void {
    this.receiver.onConnect(abort);
  }

  onHeaders(status: number, raw: Buffer[], resume: () => void, statusText: string): boolean {
    if (status < 200) return true;
    this.notModified = status === 304;
    const headers = raw.map((bytes) => bytes.toString('latin1'));
    // undici reads the reason phrase as UTF-8, and Node writes it as Latin-1.
    const reason = NOT_ASCII.test(statusText) ? Buffer.from(statusText).toString('latin1') : statusText;
    return this.receiver.onHeaders(status, reason, headers, resume);
  }

  onData(chunk: Buffer): boolean {
    return this.receiver.onData(chunk);
  }

  onComplete(): void {
    this.receiver.onEnd();
  }

  onError(error: Error): void {
    // A 304 may state the length of the body that it does not have (RFC 9110 section 8.6); undici takes that for a cut.
    if (this.notModified) this.receiver.onEnd();
    else this.receiver.onError(error);
  }
}
