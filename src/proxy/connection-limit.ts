export interface Waiter {
  /** A connection is now counted for it. */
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

  /** True if a connection is counted for the caller now. Otherwise it waits. Either way, it must call `release`. */
  acquire(waiter: Waiter): boolean {
    const isFree = this.inUse < this.max;
    if (isFree) this.inUse++;
    else this.waiting.add(waiter);
    return isFree;
  }

  /** Gives back the connection, or the place in line. Call it once. */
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
