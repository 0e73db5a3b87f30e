import type { ServerResponse } from 'node:http';
import { abortResponse } from '../http/abort-response.js';

/** The responses in progress, so that a reload or a shutdown can wait for them. */
export class Traffic {
  // This is not a Set, because the tables that a Set outgrows point to their successors, so a single old one keeps every
  // finished response alive until the next full collection.
  private readonly slots: (ServerResponse | undefined)[] = [];
  private readonly freeSlots: number[] = [];

  get idle(): boolean {
    return this.freeSlots.length === this.slots.length;
  }

  private get open(): ServerResponse[] {
    return this.slots.filter((response) => response !== undefined);
  }

  track(response: ServerResponse): void {
    const slot = this.freeSlots.pop() ?? this.slots.length;
    this.slots[slot] = response;
    response.on('close', () => {
      if (this.slots[slot] !== response) return;
      this.slots[slot] = undefined;
      this.freeSlots.push(slot);
    });
    if (!response.socket) closeWithConnection(response);
  }

  /** Resolves when those that are open now have closed, or after `timeoutMs`. */
  async settled(timeoutMs?: number): Promise<void> {
    const closings = this.open.map((response) => new Promise((resolve) => response.once('close', resolve)));
    let timer: NodeJS.Timeout | undefined;
    await new Promise((resolve) => {
      if (timeoutMs !== undefined) timer = setTimeout(resolve, timeoutMs);
      void Promise.all(closings).then(resolve);
    });
    clearTimeout(timer);
  }

  /** Asks clients to take their next request elsewhere. */
  endKeepAlive(): void {
    for (const response of this.open) response.shouldKeepAlive = false;
  }

  abortAll(): void {
    for (const response of this.open) abortResponse(response);
  }
}

/** A pipelined response that is still queued when its connection dies would never emit `close`. */
function closeWithConnection(response: ServerResponse): void {
  const { socket } = response.req;
  const close = () => response.destroy().emit('close');
  socket.setMaxListeners(0).once('close', close);
  response.once('socket', () => socket.off('close', close));
}
