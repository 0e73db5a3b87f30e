import { ADMIN_ROLE } from '../../config/config.js';
import { accessCatalogue } from '../../core/policy/access-catalogue.js';
import { signedInPage } from '../../ui/page.js';
import { Badge, Badges, Panel } from '../../ui/components/parts.js';
import { Shell } from '../../ui/components/shell.js';
import { Table } from '../../ui/console/listing.js';

export const rolesPage = signedInPage({
  path: '/console/roles',
  show({ services, principal }) {
    const { roles, permissions } = accessCatalogue(services, principal);
    return (
      <Shell title="Roles" lead="They are set in the config file, and given to users here.">
        <div class="panel">
          <Table
            items={roles}
            columns={{
              Role: ({ label, description }) => (
                <>
                  <strong>{label}</strong>
                  <span class="hint">{description}</span>
                </>
              ),
              Name: ({ name }) => <code>{name}</code>,
              Permissions: (role) =>
                role.name === ADMIN_ROLE ? (
                  <Badge tone="good">All</Badge>
                ) : (
                  <Badges items={role.permissions} />
                ),
            }}
          />
        </div>
        <Panel title="Permissions">
          <Table
            items={permissions}
            columns={{
              Permission: ({ name }) => <code>{name}</code>,
              Description: ({ description }) => description,
              Implies: ({ implies }) => implies.length > 0 && <Badges items={implies} />,
            }}
          />
        </Panel>
      </Shell>
    );
  },
});
