import type { Database } from '../../storage/sql/database.js';
import { findExistingValues, UNIQUE_COLUMNS } from './bulk-table.js';
import { NO_NUMBER, type CheckedRow } from './check-row.js';

/**
 * The sign-in page has one field for the username, e-mail address or phone number, so a username must also differ
 * from other users' addresses and phone numbers.
 */
const CONFLICTING_COLUMNS = {
  id: [],
  number: [],
  username_key: ['email', 'phone'],
  email: ['username_key'],
  phone: ['username_key'],
} as const;

/** Reports each unique value that another row of the file, or an existing user, already has. */
export async function findConflicts(
  database: Database,
  users: CheckedRow[],
): Promise<[place: string, message: string][]> {
  const conflicts: [string, string][] = [];
  const placesByColumn = new Map<string, Map<string | number, string>>();
  for (const [column, field] of UNIQUE_COLUMNS) {
    const places = new Map<string | number, string>();
    const earlier = [
      places,
      ...CONFLICTING_COLUMNS[column].flatMap((otherColumn) => placesByColumn.get(otherColumn) ?? []),
    ];
    for (const { place, row } of users) {
      const value = row[column];
      if (value === null || value === NO_NUMBER) continue;
      const other = earlier.map((each) => each.get(value)).find((found) => found && found !== place);
      if (other) conflicts.push([place, `${field}: Is the same as in ${other}.`]);
      else places.set(value, place);
    }
    placesByColumn.set(column, places);
    for (const searchedColumn of [column, ...CONFLICTING_COLUMNS[column]]) {
      for (const value of await findExistingValues(database, searchedColumn, [...places.keys()])) {
        conflicts.push([places.get(value ?? '') ?? '', `${field}: Is already taken.`]);
      }
    }
  }
  return conflicts;
}
