import { sql } from 'kysely';
import type { Jobs } from '../../core/sweep.js';
import { deleteInBatches } from '../../storage/sql/delete-in-batches.js';

export const jobs: Jobs = {
  'audit log': ({ database, clock, config }) =>
    deleteInBatches(database, {
      table: 'audit_events',
      key: 'id',
      where: sql`at < ${clock.now() - config.audit.retention}`,
    }),
};
