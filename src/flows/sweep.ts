import type { Core } from './core.js';

/** Removes whatever has expired. Any number of nodes may run it at once. */
export async function sweep(core: Core): Promise<void> {
  await core.sessions.sweep();
  await core.audit.sweep(core.config.audit.retention);
}
