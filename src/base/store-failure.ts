import { GatewayError } from './errors.js';

/** Why a store that answers refuses to write. Anyone may read these, unlike the store's own message. */
export type WriteFailureCause = 'full' | 'read-only' | 'denied' | 'other';

/** `STORE_UNAVAILABLE`, with a cause that health checks can report. */
export class StoreFailure extends GatewayError {
  constructor(
    internal: string,
    readonly publicCause: WriteFailureCause = 'other',
    message?: string,
  ) {
    super('STORE_UNAVAILABLE', { internal, message });
  }
}

/** Returns the first cause whose pattern matches a store's error code or message. */
export function matchCause(
  text: string,
  patterns: Partial<Record<WriteFailureCause, RegExp>>,
): WriteFailureCause {
  const found = Object.entries(patterns).find(([, pattern]) => pattern.test(text));
  return (found?.[0] ?? 'other') as WriteFailureCause;
}
