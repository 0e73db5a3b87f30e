import type { ServerResponse } from 'node:http';
import type { Identity, User } from '../core/policy/identity.js';
import { chosenIdentity } from '../http/chosen-tenant.js';
import type { Inbound } from '../http/inbound.js';
import type { HttpRuntime } from '../http/runtime.js';
import { Gate, type Admitted } from './gate.js';

/**
 * Calls `onLost` if, before the response is over, its session ends or the user loses a right. The upstream
 * was told who the user is only once, so the stream must end for it to learn otherwise.
 */
export function watchSession(
  runtime: HttpRuntime,
  inbound: Inbound,
  response: ServerResponse,
  { identity: admittedAs, session }: Admitted,
  onLost: () => void,
): void {
  if (!session || !admittedAs) return;
  const { cache } = runtime.services;
  const currentIdentity = () => chosenIdentity(runtime.services, inbound, session.lease);
  const onIdentityChange = (changed: Identity | undefined) => {
    const identity = changed && currentIdentity();
    const lost =
      !identity ||
      hasLostRights(identity.user, admittedAs.user) ||
      Gate.for(runtime.newest()).admitAs(inbound, identity).error;
    if (lost) onLost();
  };
  response.on('close', () => cache.release(session.lease, onIdentityChange));
  cache.hold(session.lease, onIdentityChange);
  if (!session.lease.ended && currentIdentity() !== admittedAs) onIdentityChange(session.lease.identity);
}

function hasLostRights(now: User, before: User): boolean {
  return (
    now.tenant !== before.tenant ||
    now.scope?.type !== before.scope?.type ||
    now.scope?.id !== before.scope?.id ||
    before.roles.some((role) => !now.roles.includes(role)) ||
    before.permissions.some((permission) => !now.permissions.includes(permission))
  );
}
