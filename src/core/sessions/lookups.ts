import { AsyncResource } from 'node:async_hooks';
import { chunks } from '../../base/chunks.js';
import type { Changes } from './changes.js';
import { UnknownFormat, type SessionRef } from './record.js';

interface Question<Answer> {
  ref: SessionRef;
  resolve: (answer: Answer | undefined) => void;
  reject: (error: unknown) => void;
}

const BATCH = 200;

/** Lets the questions of one turn of the event loop share their queries. */
export class Lookups<Answer extends { mark: number }> {
  private waiting: Question<Answer>[] = [];
  /** A shared query belongs to no one request, so it runs in the async context that opened the gateway. */
  private readonly flushShared = AsyncResource.bind(() => this.flush());

  constructor(
    private readonly changes: Changes,
    private readonly load: (refs: SessionRef[]) => Promise<(Answer | undefined)[]>,
  ) {}

  /** A change that is announced during the look-up wins: the stores are asked again. */
  async of(ref: SessionRef): Promise<Answer | undefined> {
    for (;;) {
      const answer = await new Promise<Answer | undefined>((resolve, reject) => {
        if (this.waiting.push({ ref, resolve, reject }) === 1) setImmediate(this.flushShared);
      });
      // The ending may never have been announced, and an outage would then revive the session's old leases.
      if (!answer) this.changes.note([ref.id]);
      if (!answer || !this.changes.since(answer.mark, ref)) return answer;
    }
  }

  private flush(): void {
    const questions = this.waiting;
    this.waiting = [];
    for (const batch of chunks(questions, BATCH)) this.answer(batch);
  }

  private answer(batch: readonly Question<Answer>[]): void {
    this.load(batch.map(({ ref }) => ref)).then(
      (answers) => batch.forEach(({ resolve }, index) => resolve(answers[index])),
      (error: unknown) => {
        // One record that cannot be read must not fail the sessions that were asked about with it.
        if (error instanceof UnknownFormat && batch.length > 1) batch.forEach((each) => this.answer([each]));
        else batch.forEach(({ reject }) => reject(error));
      },
    );
  }
}
