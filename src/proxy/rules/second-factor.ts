import { GatewayError } from '../../base/errors.js';
import type { RuleCompiler } from './rule.js';

export const secondFactor: RuleCompiler = (route) => {
  if (!route.secondFactor) return [];
  return [
    {
      repeatable: true,
      check(_inbound, { identity }) {
        if (identity?.secondFactor === true) return undefined;
        // The status is not 401, because the session is valid and a client must not think that it has ended.
        return new GatewayError('SECOND_FACTOR_REQUIRED', { status: 403 });
      },
      describe: () => 'a session that has passed a second factor',
    },
  ];
};
