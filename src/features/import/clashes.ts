import { findTaken, UNIQUE_COLUMNS } from './bulk-table.js';
import type { Database } from '../../storage/sql/database.js';
import { NO_NUMBER, type CheckedRow } from './check-row.js';

/** The sign-in page has one field for all three, so a username must not be another user's address or phone either. */
const RIVALS = {
  id: [],
  number: [],
  username_key: ['email', 'phone'],
  email: ['username_key'],
  phone: ['username_key'],
} as const;

/** Each value that another row of the file, or a user who exists, already has. */
export async function findClashes(
  database: Database,
  users: CheckedRow[],
): Promise<[place: string, message: string][]> {
  const clashes: [string, string][] = [];
  const placesByColumn = new Map<string, Map<string | number, string>>();
  for (const [column, field] of UNIQUE_COLUMNS) {
    const places = new Map<string | number, string>();
    const earlier = [places, ...RIVALS[column].flatMap((rival) => placesByColumn.get(rival) ?? [])];
    for (const { place, row } of users) {
      const value = row[column];
      if (value === null || value === NO_NUMBER) continue;
      const other = earlier.map((each) => each.get(value)).find((found) => found && found !== place);
      if (other) clashes.push([place, `${field}: Is the same as in ${other}.`]);
      else places.set(value, place);
    }
    placesByColumn.set(column, places);
    for (const holder of [column, ...RIVALS[column]]) {
      for (const value of await findTaken(database, holder, [...places.keys()])) {
        clashes.push([places.get(value ?? '') ?? '', `${field}: Is already taken.`]);
      }
    }
  }
  return clashes;
}
