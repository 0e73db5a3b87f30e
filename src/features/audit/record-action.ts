import { z } from 'zod';
import { oneLine } from '../../core/events/describe.js';
import { doneBy, type UserPrincipal } from '../../core/policy/principal.js';
import type { Services } from '../../core/services.js';

/** Clients do not wait for the answer, so text that does not fit is cut, never refused. */
const cutAt = (longest: number) =>
  z
    .string()
    .overwrite((text) => Array.from(oneLine(text)).slice(0, longest).join(''))
    .nullish()
    .describe(`Cut at ${longest} characters`);

export const actionInput = z.object({ action: cutAt(64), label: cutAt(120), path: cutAt(240) });

export function recordAction(
  services: Pick<Services, 'events'>,
  principal: UserPrincipal,
  input: z.output<typeof actionInput>,
): Promise<void> {
  const { action, label = null, path = null } = input;
  const details = { action: action?.length ? action : 'click', label, path };
  return services.events.emitAttempt({ type: 'ui_action', ...doneBy(principal), details });
}
