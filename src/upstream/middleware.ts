import { STATUS_CODES, type IncomingMessage, type ServerResponse } from 'node:http';
import type { GatehouseUser } from './user.js';
import { VerificationError } from './verification-error.js';
import { createVerifier, type VerifierOptions } from './verifier.js';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- Express's types can be extended in no other way.
  namespace Express {
    // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- Passport's types declare `user` as this interface too.
    interface User extends GatehouseUser {}
    interface Request {
      /** Set by `authenticate` from `gatehouse/upstream`. */
      user?: User | undefined;
    }
  }
}

/**
 * Express middleware that sets `req.user`. It answers a request with no valid assertion with 401, and with 503
 * while the gateway's keys are out of reach, both as `application/problem+json`.
 *
 * @example
 * app.use(authenticate({ issuer: 'https://app.example.com', audience: 'api' }));
 * app.get('/hello', (req, res) => res.json({ id: req.user?.id }));
 *
 * @throws TypeError at once, if an option is missing or malformed.
 */
export function authenticate(
  options: VerifierOptions,
): (request: IncomingMessage, response: ServerResponse, next: (error?: unknown) => void) => void {
  const verify = createVerifier(options);
  return (request, response, next) => {
    verify(request).then(
      (user) => {
        Object.assign(request, { user });
        next();
      },
      (error: unknown) => {
        if (error instanceof VerificationError && !response.headersSent) sendError(response, error);
        else next(error);
      },
    );
  };
}

function sendError(response: ServerResponse, { status, code, message }: VerificationError): void {
  response.writeHead(status, {
    'Content-Type': 'application/problem+json',
    'Cache-Control': 'no-store',
    ...(status === 503 ? { 'Retry-After': '1' } : { 'WWW-Authenticate': 'Bearer' }),
  });
  response.end(
    JSON.stringify({ type: 'about:blank', title: STATUS_CODES[status], status, code, detail: message }),
  );
}
