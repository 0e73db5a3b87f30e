import { buildConnector, Client, Pool, type Dispatcher } from 'undici';
import { keepReadingAfterFailedWrite } from './early-response.js';
import { CONNECT_TIMEOUT_MS, MAX_HEADER_BYTES, type Receiver, type Transport } from './transport.js';
import { ContinueRelabeller, RELABELLED_CONTINUE } from './unasked-continue.js';

const NOT_ASCII = /[^ -~]/;

export function undiciTransport(origin: string, ca: Buffer | undefined, maxConnections: number): Transport {
  const connector = buildConnector({ ca, timeout: CONNECT_TIMEOUT_MS });
  const pool = new Pool(origin, {
    // The exchange keeps to this limit, but undici frees a connection a moment after its response has ended.
    connections: maxConnections,
    // The exchange times the headers, and a quiet stream must not time out.
    headersTimeout: 0,
    bodyTimeout: 0,
    maxHeaderSize: MAX_HEADER_BYTES,
    connect: connector,
    factory: (url, options) => new Connection(url, options, connector),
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

/** One of the pool's connections. The pool gives it a request only once the previous one is answered. */
class Connection extends Client {
  private readonly relabeller: ContinueRelabeller;

  constructor(origin: URL, options: Client.Options, connector: buildConnector.connector) {
    const relabeller = new ContinueRelabeller();
    const connect: buildConnector.connector = (target, done) =>
      // Otherwise the certificate is checked against the Host header, which is the client's to choose.
      connector({ ...target, servername: undefined }, (...result) => {
        const [, socket] = result;
        if (socket) {
          relabeller.attach(socket);
          keepReadingAfterFailedWrite(socket);
        }
        done(...result);
      });
    super(origin, { ...options, connect });
    this.relabeller = relabeller;
  }

  override dispatch(options: Dispatcher.DispatchOptions, handler: Dispatcher.DispatchHandler): boolean {
    this.relabeller.expectResponse();
    return super.dispatch(options, handler);
  }
}

/** Uses the older callbacks, because the newer ones parse every header a second time. */
class Handler implements Dispatcher.DispatchHandler {
  private hasNoBody = false;

  constructor(private readonly receiver: Receiver) {}

  onConnect(abort: () => void): void {
    this.receiver.onConnect(abort);
  }

  onHeaders(status: number, raw: Buffer[], resume: () => void, statusText: string): boolean {
    const headers = raw.map((bytes) => bytes.toString('latin1'));
    if (status < 200) {
      this.receiver.onInformational(status === RELABELLED_CONTINUE ? 100 : status, headers);
      return true;
    }
    this.hasNoBody = status === 204 || status === 304;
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
    // These have no body, whatever length they state (RFC 9112 section 6.3); undici takes that for a truncated response.
    if (this.hasNoBody) this.receiver.onEnd();
    else this.receiver.onError(error);
  }
}
