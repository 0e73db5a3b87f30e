// An edit carries the revision that its form showed, and is refused if that is no longer the stored one.
import { GatewayError } from '../../base/errors.js';
import type { PageCall } from '../page-call.js';
import { Hidden } from '../components/form.js';
import { useView } from '../view.js';
import { Table } from './listing.js';

export const isConflict = (call: PageCall | undefined): boolean =>
  call?.error?.code === 'PRECONDITION_FAILED';

/** A form that is mended keeps its revision. After a conflict, whose changes are then shown, it takes the new one. */
export function Revision({ current, shown }: { current: string; shown: string }) {
  const { call } = useView();
  const posted = call?.hasForm && !isConflict(call) ? call.filled('revision', 'shown') : {};
  return <Hidden fields={{ revision: posted.revision ?? current, shown: posted.shown ?? shown }} />;
}

/**
 * The precondition for a flow, which checks it again as it writes. It is checked here first, so that nobody mends
 * a form that is out of date. Forms of the previous release have none.
 */
export function postedRevision(call: PageCall, current: string): { revisions?: string[] } {
  const revision = call.text('revision');
  if (revision === undefined) return {};
  if (revision !== current) throw new GatewayError('PRECONDITION_FAILED');
  return { revisions: [revision] };
}

/** Both are by label. */
export function Changes({ before, after }: Record<'before' | 'after', Record<string, string>>) {
  const changed = Object.keys(after).filter((label) => before[label] !== after[label]);
  if (changed.length === 0) return null;
  const cell = (value = '') => (value === '' ? <span class="muted">None</span> : <bdi>{value}</bdi>);
  return (
    <section class="panel" id="changes">
      <h2>What has changed meanwhile</h2>
      <Table
        items={changed}
        columns={{
          Field: (label) => label,
          'Your form showed': (label) => cell(before[label]),
          'Stored now': (label) => cell(after[label]),
        }}
      />
    </section>
  );
}
