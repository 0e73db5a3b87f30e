import { createHmac, randomBytes } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { systemClock, type Clock } from '../../../base/clock.js';

export interface Count {
  count: number;
  /** The time until the count expires, in milliseconds. */
  expiresIn: number;
}

interface Entry {
  count: number;
  window: number;
  expiresAt: number;
}

/** The counts of evicted keys of one kind and window that expire by the same time, summed by the key's hash. */
interface OverflowTable {
  kind: string;
  window: number;
  expiresAt: number;
  slots: Uint16Array;
}

export const MAX_ENTRIES = 50_000;
/** Each table takes one megabyte. Each kind and window has at most two tables. */
const OVERFLOW_SLOTS = 2 ** 19;
const MAX_SLOT_COUNT = 0xffff;

/**
 * Expiring counts in bounded memory. Forgetting a key to make room would let a flood of other keys reset it, and
 * refusing new keys would let a flood lock everyone out. So an evicted count moves to a table of fixed size, as in
 * a count-min sketch: there it may be shared with other keys and last up to a window longer, but is never lost.
 */
export class MemoryCounters {
  private readonly entries = new LRUCache<string, Entry>({
    max: MAX_ENTRIES,
    dispose: (entry, key, reason) => {
      if (reason === 'evict') this.moveToOverflow(key, entry);
    },
  });
  private overflow: OverflowTable[] = [];
  /** The key is secret, so that nobody can choose counter keys that share a slot with someone else's. */
  private readonly hashKey = randomBytes(16);

  constructor(private readonly clock: Clock = systemClock) {}

  add(key: string, change: number, window: number): Count {
    const now = this.clock.now();
    let entry = this.entries.get(key);
    if (!entry || entry.expiresAt <= now) {
      entry = { count: 0, window, expiresAt: now + window };
      this.entries.set(key, entry);
    }
    entry.count += change;

    let { count, expiresAt } = entry;
    this.overflow = this.overflow.filter((table) => table.expiresAt > now);
    for (const table of this.tablesFor(key, window)) {
      const evicted = table.slots[this.slotIndex(key)] ?? 0;
      count += evicted === MAX_SLOT_COUNT ? Infinity : evicted;
      if (evicted > 0) expiresAt = Math.max(expiresAt, table.expiresAt);
    }
    return { count, expiresIn: expiresAt - now };
  }

  /** An evicted count is not cleared, because its slot may be shared with another key. */
  clear(key: string): void {
    this.entries.delete(key);
  }

  private moveToOverflow(key: string, { count, window, expiresAt }: Entry): void {
    if (count <= 0 || expiresAt <= this.clock.now()) return;
    const roundedUp = Math.ceil(expiresAt / window) * window;
    let table = this.tablesFor(key, window).find((each) => each.expiresAt === roundedUp);
    if (!table) {
      table = {
        kind: attemptKind(key),
        window,
        expiresAt: roundedUp,
        slots: new Uint16Array(OVERFLOW_SLOTS),
      };
      this.overflow.push(table);
    }
    const slot = this.slotIndex(key);
    table.slots[slot] = Math.min(MAX_SLOT_COUNT, (table.slots[slot] ?? 0) + count);
  }

  private tablesFor(key: string, window: number): OverflowTable[] {
    return this.overflow.filter((table) => table.window === window && table.kind === attemptKind(key));
  }

  private slotIndex(key: string): number {
    return createHmac('sha256', this.hashKey).update(key).digest().readUInt32BE() % OVERFLOW_SLOTS;
  }
}

/**
 * A key begins with its kind of attempt. Each kind has its own tables, so a flood of one kind cannot raise the
 * counts of another.
 */
const attemptKind = (key: string) => key.slice(0, key.indexOf(':'));
