import { GatewayError } from '../../base/errors.js';
import { isCrossSiteWrite } from '../../http/cross-site.js';
import type { RuleCompiler } from './rule.js';

/** Another site must not make a browser use its cookies to write. Browsers never add a bearer token by themselves. */
export const crossSite: RuleCompiler = (route, { site }) => {
  if (route.access === 'public') return [];
  return [
    {
      repeatable: false,
      check(inbound) {
        const { bearer, cookies } = inbound;
        const usesCookies = bearer === undefined && cookies.access.length + cookies.refresh.length > 0;
        return usesCookies && isCrossSiteWrite(inbound, site)
          ? new GatewayError('CROSS_SITE_REQUEST')
          : undefined;
      },
      describe: () => 'a request that no other site has caused',
    },
  ];
};
