import { guardEndingSessions } from '../../core/policy/recent-sign-in.js';
import { listOwnSessions, revokeOwnSession } from '../../core/sessions/own-sessions.js';
import { signOutEverywhere } from '../../core/sessions/sign-out.js';
import { Confirm } from '../../ui/components/parts.js';
import { deviceName, SessionRows } from '../../ui/components/session-rows.js';
import { findItemFromPath } from '../../ui/item-from-path.js';
import { sharedNotices } from '../../ui/notices.js';
import { signedInPage } from '../../ui/page.js';
import { t } from './messages.js';

export const sessionPages = [
  signedInPage({
    path: '/account/sessions/end',
    show(call) {
      guardEndingSessions(call.services, call.principal);
      return (
        <Confirm
          title={t('account.signOutEverywhere.title')}
          lead={t('account.signOutEverywhere.lead')}
          label={t('account.signOutEverywhere.button')}
          cancel={call.url('/account')}
        />
      );
    },
    async submit(call) {
      await signOutEverywhere(call.services, call.principal);
      call.context.clearCookies();
      return call.goTo('/sign-in', { done: sharedNotices['sessions-ended'] });
    },
  }),

  signedInPage({
    path: '/account/sessions/:id/end',
    async show(call) {
      const session = findItemFromPath(call, await listOwnSessions(call.services, call.principal), 'session');
      guardEndingSessions(call.services, call.principal, session.id);
      return (
        <Confirm
          title={t('account.endSession.title')}
          lead={t('account.endSession.lead', { device: deviceName(session) })}
          label={t('common.endSession')}
          cancel={call.url('/account')}
        >
          <SessionRows sessions={[session]} heading="h2" />
        </Confirm>
      );
    },
    async submit(call) {
      await revokeOwnSession(call.services, call.principal, call.param('id'));
      return call.goTo('/account', { done: sharedNotices['session-ended'] });
    },
  }),
];
