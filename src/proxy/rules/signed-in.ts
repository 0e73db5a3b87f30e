import { GatewayError } from '../../base/errors.js';
import type { RuleCompiler } from './rule.js';

export const signedIn: RuleCompiler = ({ access }) => {
  if (access === 'public' || access === 'optional') return [];
  return [
    {
      repeatable: true,
      check: (_inbound, { identity }) => (identity ? undefined : new GatewayError('UNAUTHENTICATED')),
      describe: () => 'sign-in',
    },
  ];
};
