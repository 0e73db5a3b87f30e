import { DAY, HOUR } from '../../base/clock.js';
import { nameOf } from '../../core/events/describe.js';
import { Action, Panel } from '../../ui/components/parts.js';
import { MAX_LISTED_NAMES, NameList } from '../../ui/console/name-list.js';
import { withAnyPermission } from '../../ui/console/sections.js';
import type { OverviewCheck, OverviewPanel } from '../../ui/feature-ui.js';
import type { Text } from '../../ui/text.js';
import { t } from './messages.js';
import { countSignIns, findRecentTargets, type RecentEvents } from './read.js';
import { RANGES, SignInChart } from './sign-in-chart.js';

const PATH = '/console/audit';
const isVisibleTo = withAnyPermission('audit.read');

export const signInsPanel: OverviewPanel = {
  order: 10,
  isVisibleTo,
  render: async (call) => (
    <Panel
      title={t('audit.overview.title')}
      lead={t('audit.chart.lead')}
      actions={<Action href={call.url(PATH)} label={t('audit.title')} />}
    >
      <SignInChart
        counts={await countSignIns(call.services, call.principal, RANGES.day, call.context.signal)}
        step={RANGES.day.step}
      />
    </Panel>
  ),
};

/** Returns a check that lists the targets of such events. Each name links to that user's events. */
function recentEventsCheck(
  events: RecentEvents,
  { order, label, title, lead }: { order: number; label: Text; title: Text; lead: Text },
): OverviewCheck {
  const { type } = events;
  return {
    order,
    label,
    path: `${PATH}?type=${type}`,
    isVisibleTo,
    async findConcerns(call, signal) {
      const query = { ...events, limit: MAX_LISTED_NAMES + 1 };
      const users = await findRecentTargets(call.services, call.principal, query, signal);
      if (users.length === 0) return [];
      const links = users.map((user) => (
        <a href={call.url(PATH, { type, targetId: user.id })}>{nameOf(user)}</a>
      ));
      return [
        {
          title,
          detail: (
            <>
              {lead}
              <NameList items={links} />
            </>
          ),
        },
      ];
    },
  };
}

export const stolenTokensCheck = recentEventsCheck(
  { type: 'token_theft', period: DAY },
  {
    order: 70,
    label: t('audit.kind.stolenTokens'),
    title: t('audit.concern.stolen'),
    lead: t('audit.concern.stolen.lead'),
  },
);

// The throttle keeps only hashes of its subjects, so the locked users are found in the audit log.
export const lockedAccountsCheck = recentEventsCheck(
  { type: 'login_failed', reason: 'throttled', period: HOUR },
  {
    order: 80,
    label: t('audit.kind.failedSignIns'),
    title: t('audit.concern.locked'),
    lead: t('audit.concern.locked.lead'),
  },
);
