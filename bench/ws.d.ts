// The little of ws that the benchmark uses; the package has no types of its own.
declare module 'ws' {
  import { EventEmitter } from 'node:events';
  import type { Server } from 'node:http';

  export class WebSocket extends EventEmitter {
    static readonly OPEN: number;
    readonly readyState: number;
    constructor(url: string, options: { headers: Record<string, string> });
    send(message: string | Buffer): void;
    close(): void;
    terminate(): void;
  }

  export class WebSocketServer {
    constructor(options: { server: Server });
    on(event: 'connection', listener: (socket: WebSocket) => void): this;
  }
}
