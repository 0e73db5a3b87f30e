// An edit carries the revision that its form showed, and is refused if that is no longer the stored one.
import { GatewayError } from '../../base/errors.js';
import { Hidden } from '../components/form.js';
import { t } from '../messages.js';
import type { PageCall } from '../page-call.js';
import type { Text } from '../text.js';
import { useView } from '../view.js';
import { Table } from './listing.js';

export const isConflict = (call: PageCall | undefined): boolean =>
  call?.error?.code === 'PRECONDITION_FAILED';

/**
 * A form that is shown again for corrections keeps its revision. After a conflict, whose changes are then
 * shown, it takes the new one.
 */
export function Revision({ current, shown }: { current: string; shown: string }) {
  const { call } = useView();
  const posted = call?.hasForm && !isConflict(call) ? call.filled('revision', 'shown') : {};
  return <Hidden fields={{ revision: posted.revision ?? current, shown: posted.shown ?? shown }} />;
}

/**
 * Returns the precondition for an update, which checks it again as it writes. It is checked here first, so that nobody
 * corrects a form that is out of date. A form from a node of version 0.1.0 has no revision.
 */
export function postedRevision(call: PageCall, current: string): { revisions?: string[] } {
  const revision = call.text('revision');
  if (revision === undefined) return {};
  if (revision !== current) throw new GatewayError('PRECONDITION_FAILED');
  return { revisions: [revision] };
}

export interface FieldChange {
  label: Text;
  before: string;
  after: string;
}

/** Lists the fields whose stored value is no longer the one that the form showed. */
export function ChangedFields({ fields }: { fields: FieldChange[] }) {
  const changed = fields.filter(({ before, after }) => before !== after);
  if (changed.length === 0) return null;
  const cell = (value: string) =>
    value === '' ? <span class="muted">{t('common.none')}</span> : <bdi>{value}</bdi>;
  return (
    <section class="panel" id="changes">
      <h2>{t('conflict.title')}</h2>
      <Table
        items={changed}
        columns={[
          [t('conflict.field'), ({ label }) => label],
          [t('conflict.before'), ({ before }) => cell(before)],
          [t('conflict.after'), ({ after }) => cell(after)],
        ]}
      />
    </section>
  );
}
