import { GatewayError } from '../../base/errors.js';
import type { RuleCompiler } from './rule.js';

/** The user needs one of the roles. An administrator is no exception. */
export const roles: RuleCompiler = (route) => {
  if (route.roles.length === 0) return [];
  const isListed = (role: string) => route.roles.includes(role);
  return [
    {
      repeatable: true,
      check: (_inbound, { identity }) =>
        identity?.user.roles.some(isListed) ? undefined : new GatewayError('FORBIDDEN'),
      describe: () =>
        `${route.roles.length === 1 ? 'the role' : 'one of the roles'} ${route.roles.join(', ')}`,
    },
  ];
};
