/** What users wrote must not be able to drive the terminal. */
const plain = (text: string) => text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '?');

export type Columns<Item> = Record<string, (item: Item) => string | number | null | undefined>;

/** A table for people, or with `--json` an array. */
export function printList<Item>(items: Item[], columns: Columns<Item>, { json }: { json?: boolean }): void {
  console.log(json ? JSON.stringify(items) : toTable(items, columns));
}

function toTable<Item>(items: Item[], columns: Columns<Item>): string {
  const head = Object.keys(columns);
  const cellsOf = (item: Item) =>
    Object.values(columns).map((cell) => plain(String(cell(item) ?? '')) || '-');
  const lines = [head, ...items.map(cellsOf)];
  const widths = head.map((_title, column) =>
    lines.reduce((most, line) => Math.max(most, line[column]?.length ?? 0), 0),
  );
  return lines
    .map((line) =>
      line
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
