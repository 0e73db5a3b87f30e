import { authenticate } from './authenticate.js';
import { crossSite } from './cross-site.js';
import { permissions } from './permissions.js';
import { roles } from './roles.js';
import type { RuleCompiler } from './rule.js';
import { secondFactor } from './second-factor.js';
import { signedIn } from './signed-in.js';
import { tenants } from './tenants.js';

/** Every kind of route rule, in the order in which they run. The first error denies the request. */
export const RULES: readonly RuleCompiler[] = [
  // This comes before `authenticate`, so that another site cannot cause a refresh.
  crossSite,
  authenticate,
  signedIn,
  permissions,
  roles,
  tenants,
  // This comes last, so that nobody is asked for a second factor only to be denied afterwards.
  secondFactor,
];
