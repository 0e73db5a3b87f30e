import { setTimeout as sleep } from 'node:timers/promises';
import type { CompiledQuery, Kysely, QueryResult } from 'kysely';

/** Nearly every write is over sooner, so most gateways never open the second connection. */
const MAX_WAIT_MS = 5;

/**
 * A transaction holds its connection until it ends, which takes seconds if it changes thousands of users. Requests
 * must be authenticated meanwhile, so their queries then use a second connection, which sees what was committed.
 */
export class WriteBypass<Tables> {
  private writes = 0;
  private writingSince = 0;
  private second?: Kysely<Tables>;

  constructor(
    private readonly main: Kysely<Tables>,
    private readonly openSecond: () => Kysely<Tables>,
  ) {}

  async write<T>(work: (tx: Kysely<Tables>) => Promise<T>): Promise<T> {
    if (this.writes++ === 0) this.writingSince = performance.now();
    try {
      return await this.main.transaction().execute(work);
    } finally {
      this.writes--;
    }
  }

  async query<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    // Any other statement may change something, or the connection's own settings.
    const mayBypass = () => this.writes > 0 && /^\s*select\b/i.test(query.sql);
    while (mayBypass() && performance.now() < this.writingSince + MAX_WAIT_MS) await sleep(1);
    const db = mayBypass() ? (this.second ??= this.openSecond()) : this.main;
    return db.executeQuery<Row>(query);
  }

  async close(): Promise<void> {
    await this.main.destroy();
    await this.second?.destroy();
  }
}
