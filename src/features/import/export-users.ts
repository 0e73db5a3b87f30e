import type { Services } from '../../core/services.js';
import { allAccounts } from './bulk-table.js';
import type { PortableUser } from './user-files/columns.js';

/** Every user with their hashes, so it is for the command line alone. */
export async function* exportUsers({
  database,
  events,
}: Pick<Services, 'database' | 'events'>): AsyncGenerator<PortableUser> {
  await database.write((tx) => events.emit(tx, { type: 'users_exported' }));
  for await (const account of allAccounts(database)) {
    const {
      tokenVersion,
      sparedSession,
      revision,
      createdAt,
      emailProvenance,
      credentialsSetByTenant,
      ...user
    } = account;
    yield user;
  }
}
