export interface Waiter {
  /** Called when a connection has been counted for this waiter. */
  onTurn(): void;
}

/** Counts the connections in use to one upstream, and keeps the requests past the limit in order of arrival. */
export class ConnectionLimit {
  private max = 0;
  private inUse = 0;
  private readonly waiting = new Set<Waiter>();

  setMax(max: number): void {
    this.max = max;
    this.admitWaiting();
  }

  /** Returns true if a connection is counted for the waiter now, and otherwise queues it. Either way, call `release` later. */
  acquire(waiter: Waiter): boolean {
    const isFree = this.inUse < this.max;
    if (isFree) this.inUse++;
    else this.waiting.add(waiter);
    return isFree;
  }

  /** Frees the waiter's connection, or its place in the queue. Call this once. */
  release(waiter: Waiter): void {
    if (this.waiting.size > 0 && this.waiting.delete(waiter)) return;
    this.inUse--;
    if (this.waiting.size > 0) this.admitWaiting();
  }

  private admitWaiting(): void {
    for (const waiter of this.waiting) {
      if (this.inUse >= this.max) return;
      this.waiting.delete(waiter);
      this.inUse++;
      waiter.onTurn();
    }
  }
}
