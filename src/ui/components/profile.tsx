import { roleProfile } from '../../core/policy/access-catalogue.js';
import type { User } from '../../core/policy/identity.js';
import { useView } from '../view.js';
import { Badge, Badges, Facts } from './parts.js';

export function Status({ user }: { user: User }) {
  return user.disabled ? <Badge tone="bad">Disabled</Badge> : <Badge tone="good">Active</Badge>;
}

export function Roles({ user }: { user: User }) {
  const { services } = useView().runtime;
  return <Badges items={user.roles.map((role) => roleProfile(services, role).label)} />;
}

/** `detailed` adds what means something only to an administrator. */
export function Profile({ user, detailed }: { user: User; detailed?: boolean }) {
  const { name, username, email, phone, tenant, scope } = user;
  const attributes = Object.entries(user.attributes).map(([key, value]) => `${key}: ${String(value)}`);
  return (
    <Facts
      of={{
        Name: name,
        Username: username,
        'E-mail': email,
        Phone: phone,
        Tenant: tenant,
        Roles: <Roles user={user} />,
        Scope: detailed && scope && [scope.type, scope.label ?? scope.id].join(' '),
        Attributes: detailed && attributes.length > 0 && <Badges items={attributes} />,
      }}
    />
  );
}
