import { isGatewayError } from './errors.js';

interface Line {
  running: number;
  waiting: { go: () => void; giveUp: (error: unknown) => void }[];
}

/** Lets only so many pieces of work with one key run at a time. */
export class KeyedSemaphore {
  private readonly lines = new Map<string, Line>();

  has(key: string): boolean {
    return this.lines.has(key);
  }

  async take<T>(key: string, width: number, work: () => Promise<T>): Promise<T> {
    const line = this.lines.get(key) ?? { running: 0, waiting: [] };
    this.lines.set(key, line);
    if (line.running < width) line.running++;
    else await new Promise<void>((go, giveUp) => line.waiting.push({ go, giveUp }));
    try {
      return await work();
    } catch (error) {
      // Otherwise each in line would wait out a time-out of its own, one after another.
      if (isGatewayError(error, 'STORE_UNAVAILABLE'))
        for (const { giveUp } of line.waiting.splice(0)) giveUp(error);
      throw error;
    } finally {
      const next = line.waiting.shift();
      if (next) next.go();
      else if (--line.running === 0) this.lines.delete(key);
    }
  }
}
