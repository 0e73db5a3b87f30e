import { messages as shared } from '../../ui/messages.js';
import { createTranslator } from '../../ui/text.js';

export const messages = {
  'memberships.title': 'Tenants',
  'memberships.noRoles': 'No roles',
  'memberships.auditFilter': 'Memberships',
  'memberships.own.lead': 'You work in one at a time, with your roles in that one.',
  'memberships.own.empty': 'You are not in any tenant yet.',
  'memberships.own.current': 'Current',
  'memberships.own.noTenant': 'No tenant',
  'memberships.switch.title': 'Choose a tenant',
  'memberships.switch.button': 'Switch',
  'memberships.switch.buttonNamed': 'Switch to {name}',
  'memberships.switch.done': 'You have switched tenant.',
  'memberships.new.title': 'New tenant',
  'memberships.new.lead': 'You will be its first member.',
  'memberships.new.voidsCredentials':
    'An administrator has set how you sign in, which must not open another tenant. So your password, second factors, API keys and other sessions will be removed. Reset your password by e-mail afterwards.',
  'memberships.new.submit': 'Create tenant',
  'memberships.new.done': 'The tenant is created, and you are in it.',
  'memberships.leave.title': 'Leave {name}?',
  'memberships.leave.lead':
    'You lose your roles and API keys there. Only its administrators can let you back in.',
  'memberships.leave.button': 'Leave',
  'memberships.leave.buttonNamed': 'Leave {name}',
  'memberships.leave.done': 'You have left the tenant.',
  'memberships.members.panelTitle': 'Members',
  'memberships.members.title': 'Members of {name}',
  'memberships.members.total': '{count, plural, one {# member} other {# members}}',
  'memberships.members.see': 'See the members',
  'memberships.members.search': 'Name, e-mail or phone',
  'memberships.members.empty': 'This tenant has no members.',
  'memberships.members.status': 'Status',
  'memberships.members.actions': 'Actions',
  'memberships.add.title': 'Add a member',
  'memberships.add.toTenant': 'Add to a tenant',
  'memberships.add.lead':
    'If another tenant’s administrator has set how the user signs in, their password, second factors, API keys and sessions are removed.',
  'memberships.add.userHint': 'A username, e-mail address, phone number or ID.',
  'memberships.add.submit': 'Add member',
  'memberships.add.done': 'The member is added.',
  'memberships.roles.title': 'Roles of {name} in {tenant}',
  'memberships.roles.button': 'Change roles',
  'memberships.roles.buttonNamed': 'Change roles: {name}',
  'memberships.remove.title': 'Remove {name} from {tenant}?',
  'memberships.remove.lead': 'They lose their roles and API keys there at once. Their account stays.',
  'memberships.remove.lastAdministratorLead':
    'They are its last administrator, so nobody in the tenant could manage its members. Their account stays.',
  'memberships.remove.buttonNamed': 'Remove: {name}',
  'memberships.remove.done': 'The member is removed.',
  'memberships.lastAdministrator': 'This is the tenant’s last administrator.',

  'memberships.sentence.uninvited': "A tenant's administrator cannot add someone uninvited.",
  'memberships.sentence.alreadyMember': 'Is a member already.',
  'memberships.sentence.notMember': 'You are not a member of that tenant.',
  'memberships.sentence.fixedTenant': 'This session is fixed to one tenant.',
  'memberships.event.tenant_switched': '{user} switched to tenant {tenant}',
  'memberships.event.tenant_switched.noTenant': '{user} switched to no tenant',
} as const;

export const t = createTranslator({ ...shared, ...messages });
