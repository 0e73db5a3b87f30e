import { GatewayError } from '../../base/errors.js';
import type { RuleCompiler } from './rule.js';

/** The user must belong to one of the tenants. A user with no tenant is denied. */
export const tenants: RuleCompiler = (route) => {
  if (route.tenants.length === 0) return [];
  return [
    {
      repeatable: true,
      check(_inbound, { identity }) {
        const tenant = identity?.user.tenant ?? null;
        return tenant !== null && route.tenants.includes(tenant) ? undefined : new GatewayError('FORBIDDEN');
      },
      describe: () =>
        `${route.tenants.length === 1 ? 'the tenant' : 'one of the tenants'} ${route.tenants.join(', ')}`,
    },
  ];
};
