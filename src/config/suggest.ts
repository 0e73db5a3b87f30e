/** Returns the known name that `name` is most likely a typo for. */
export function closest(name: string, known: Iterable<string>): string | undefined {
  const typed = simplify(name);
  const allowed = typed.length > 5 ? 2 : 1;
  return [...known]
    .filter((candidate) => Math.abs(simplify(candidate).length - typed.length) <= allowed)
    .map((candidate) => ({ candidate, distance: editDistance(typed, simplify(candidate)) }))
    .filter(({ distance }) => distance <= allowed)
    .sort((a, b) => a.distance - b.distance)[0]?.candidate;
}

/** Returns a fix that starts with the likely name, if there is one. */
export function didYouMean(name: string, known: Iterable<string>, otherwise: string): string {
  const match = closest(name, known);
  return match === undefined ? otherwise : `did you mean "${match}"? If not, ${otherwise}`;
}

function simplify(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[-_\s]/g, '');
}

/** Insertions, deletions, changes and swaps of neighbours count one each. */
function editDistance(a: string, b: string): number {
  const table: number[][] = [];
  const at = (i: number, j: number) => (i === 0 || j === 0 ? i + j : (table[i]?.[j] ?? Infinity));
  for (let i = 1; i <= a.length; i++) {
    const row: number[] = (table[i] = []);
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const change = at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, change, swapped ? at(i - 2, j - 2) + 1 : change);
    }
  }
  return at(a.length, b.length);
}
