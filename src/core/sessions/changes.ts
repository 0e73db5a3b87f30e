import { LRUCache } from 'lru-cache';
import type { SessionRef } from './record.js';

/** The users and sessions that changed lately, to tell whether something read earlier still holds. */
export class Changes {
  /** Take it before reading, and pass it to `since` afterwards. */
  mark = 0;
  private forgottenUpTo = 0;
  private readonly latest = new LRUCache<string, number>({
    max: 20_000,
    dispose: (mark, _id, reason) => {
      if (reason === 'evict') this.forgottenUpTo = Math.max(this.forgottenUpTo, mark);
    },
  });

  note(ids: readonly string[]): void {
    this.mark++;
    for (const id of ids) this.latest.set(id, this.mark);
  }

  since(mark: number, { userId, id }: SessionRef): boolean {
    if (mark === this.mark) return false;
    return Math.max(this.forgottenUpTo, this.latest.peek(userId) ?? 0, this.latest.peek(id) ?? 0) > mark;
  }
}
