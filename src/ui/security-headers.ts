import helmet from 'helmet';

/** For the gateway's own responses, never for an upstream's. */
export function securityHeaders({ hsts }: { hsts: boolean }) {
  return helmet({
    contentSecurityPolicy: {
      useDefaults: false,
      // No form-action: browsers apply it to every redirect after a sign-in, the app's own included.
      directives: {
        defaultSrc: ["'none'"],
        scriptSrc: ["'self'"],
        connectSrc: ["'self'"],
        styleSrc: ["'self'"],
        imgSrc: ["'self'"],
        baseUri: ["'none'"],
        frameAncestors: ["'none'"],
      },
    },
    xFrameOptions: { action: 'deny' },
    // Under no-referrer a form is posted with `Origin: null`, which the cross-site check would refuse.
    referrerPolicy: { policy: 'same-origin' },
    // It would cut an app's sign-in window off from its opener.
    crossOriginOpenerPolicy: false,
    // Browsers warn when pages of one origin disagree about it, and the apps' pages share the origin.
    originAgentCluster: false,
    // The gateway must not set the policy of subdomains.
    strictTransportSecurity: hsts && { includeSubDomains: false },
  });
}
