import { GatewayError } from '../../base/errors.js';
import { hasPermission } from '../../core/policy/access.js';
import type { RepeatableRule, RuleCompiler } from './rule.js';

/** The user needs every permission. Each is a rule of its own, so that a denial names the one that is missing. */
export const permissions: RuleCompiler = (route) =>
  route.permissions.map((permission): RepeatableRule => ({
    repeatable: true,
    check: (_inbound, { identity }) =>
      identity && hasPermission(identity.user, permission) ? undefined : new GatewayError('FORBIDDEN'),
    describe: () => `the permission ${permission}`,
  }));
