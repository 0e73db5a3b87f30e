import { SECOND } from '../../base/clock.js';
import { withDeadline } from '../../base/deadline.js';
import { errorMessage } from '../../base/setup-error.js';
import { visibleParts } from '../../ui/console/sections.js';
import type { Concern, OverviewCheck } from '../../ui/feature-ui.js';
import type { SignedInCall } from '../../ui/page-call.js';
import { t } from './messages.js';

export interface CheckResult {
  check: OverviewCheck;
  concerns: Concern[];
}

/** A check of the gateway's own data may have to read every user. */
const TIMEOUT_MS = 6 * SECOND;
const REMOTE_TIMEOUT_MS = 2 * SECOND;

/** Runs the checks that the viewer may see. One that fails is reported, and does not keep the others from the page. */
export function runChecks(call: SignedInCall): Promise<CheckResult[]> {
  const checks = visibleParts(call, call.principal, call.slots.overviewChecks);
  const clientLeft = call.context.signal;
  return Promise.all(
    checks.map(async (check) => ({ check, concerns: await runCheck(call, check, clientLeft) })),
  );
}

async function runCheck(
  call: SignedInCall,
  check: OverviewCheck,
  clientLeft: AbortSignal,
): Promise<Concern[]> {
  const timeout = check.isRemote ? REMOTE_TIMEOUT_MS : TIMEOUT_MS;
  const deadline = performance.now() + timeout;
  const signal = AbortSignal.any([clientLeft, AbortSignal.timeout(timeout)]);
  try {
    return await withDeadline(() => deadline, check.findConcerns(call, signal));
  } catch (error) {
    clientLeft.throwIfAborted();
    const fields = { check: check.path, cause: errorMessage(error) };
    call.services.log.warn(fields, "A check of the console's overview failed");
    const name = check.label;
    return check.isRemote && performance.now() >= deadline
      ? [{ title: t('console.overview.noAnswer', { name, seconds: timeout / SECOND }) }]
      : [{ title: t('console.overview.unchecked', { name }) }];
  }
}
