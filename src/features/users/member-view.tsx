import type { User } from '../../core/policy/identity.js';
import { displayName } from '../../ui/components/format.js';
import { Panel } from '../../ui/components/parts.js';
import { Profile, Status } from '../../ui/components/profile.js';
import { Shell } from '../../ui/components/shell.js';
import type { SignedInCall } from '../../ui/page-call.js';
import { t } from './messages.js';

/** A user's page as a tenant's administrator sees it, if the user does not belong to that tenant alone. */
export async function memberView(call: SignedInCall, user: User) {
  const panels = call.slots.userPanels.filter(({ isAboutMembership }) => isAboutMembership);
  return (
    <Shell
      title={displayName(user)}
      lead={<Status user={user} />}
      back={{ to: call.url('/console/users'), label: t('users.title') }}
    >
      <Panel title={t('heading.profile')} lead={t('users.detail.belongsElsewhere')}>
        <Profile user={user} detailed />
      </Panel>
      {await Promise.all(panels.map(async ({ render }) => render(call, { user, editable: false })))}
    </Shell>
  );
}
