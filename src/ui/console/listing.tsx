import type { ComponentChildren } from 'preact';
import { parseInput } from '../../core/input.js';
import { pageQuery, type Page, type PageQuery } from '../../core/paging.js';
import { addressOf, type Query } from '../address.js';
import type { PageCall } from '../page-call.js';
import { Field } from '../components/form.js';
import { figure } from '../components/words.js';
import { useView } from '../view.js';

interface TableProps<Item> {
  items: readonly Item[];
  /** By heading. */
  columns: Record<string, (item: Item) => ComponentChildren>;
  empty?: string;
}

export function Table<Item>({ items, columns, empty = 'Nothing matches.' }: TableProps<Item>) {
  if (items.length === 0) return <p class="empty">{empty}</p>;
  return (
    <div class="scroll">
      <table>
        <thead>
          <tr>
            {Object.keys(columns).map((heading) => (
              <th scope="col">{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {items.map((item) => (
            <tr>
              {Object.entries(columns).map(([heading, cell]) => (
                <td data-heading={heading}>{cell(item)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export const pageQueryOf = (call: PageCall): PageQuery =>
  parseInput(pageQuery, call.filled('page', 'search'));

export function SearchForm({ label, search }: { label: string; search: string }) {
  return (
    <form class="filters" role="search">
      <Field name="search" type="search" label={label} value={search} />
      <button class="button">Search</button>
    </form>
  );
}

/** `query` is what the other pages must keep. */
export function Pager({ of: { page, pageSize, total, items }, query }: { of: Page<unknown>; query: Query }) {
  const { inbound } = useView();
  if (total === 0) return null;
  const before = (page - 1) * pageSize;
  const last = Math.ceil(total / pageSize);
  const link = (label: string, to: number) => (
    <a class="button small" href={addressOf(inbound.path, { ...query, page: to })}>
      {label}
    </a>
  );
  return (
    <nav class="heading" aria-label="Pages">
      <p class="muted">
        {items.length === 0 ? '0' : `${figure(before + 1)}–${figure(before + items.length)}`} of{' '}
        {figure(total)}
      </p>
      <div class="buttons">
        {page > 1 && link('Previous', Math.min(page - 1, last))}
        {page < last && link('Next', page + 1)}
      </div>
    </nav>
  );
}
