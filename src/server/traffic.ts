import type { ServerResponse } from 'node:http';
import { cut } from '../http/cut.js';

/** The responses under way, so that a reload or a shutdown can wait for them. */
export class Traffic {
  private readonly open = new Set<ServerResponse>();
  private readonly forget: (this: ServerResponse) => void;

  constructor() {
    const { open } = this;
    this.forget = function () {
      open.delete(this);
    };
  }

  get idle(): boolean {
    return this.open.size === 0;
  }

  track(response: ServerResponse): void {
    this.open.add(response);
    response.on('close', this.forget);
    if (!response.socket) closeWithConnection(response);
  }

  /** Resolves when those that are open now have closed, or after `patience`. */
  async settled(patience?: number): Promise<void> {
    const closings = [...this.open].map(
      (response) => new Promise((resolve) => response.once('close', resolve)),
    );
    let timer: NodeJS.Timeout | undefined;
    await new Promise((resolve) => {
      if (patience !== undefined) timer = setTimeout(resolve, patience);
      void Promise.all(closings).then(resolve);
    });
    clearTimeout(timer);
  }

  /** Asks clients to take their next request elsewhere. */
  endKeepAlive(): void {
    for (const response of this.open) response.shouldKeepAlive = false;
  }

  cutAll(): void {
    for (const response of this.open) cut(response);
  }
}

/** A pipelined response that is still in line when its connection dies would never say that it closed. */
function closeWithConnection(response: ServerResponse): void {
  const { socket } = response.req;
  const close = () => response.destroy().emit('close');
  socket.setMaxListeners(0).once('close', close);
  response.once('socket', () => socket.off('close', close));
}
