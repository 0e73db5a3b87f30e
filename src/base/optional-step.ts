import { isGatewayError } from './errors.js';
import type { Logger } from './logger.js';
import { errorMessage } from './setup-error.js';

/** Waits for a step that the request can succeed without, and only logs its failure. `what` completes "Could not …". */
export async function optionalStep(log: Logger, what: string, step: Promise<unknown>): Promise<void> {
  await step.catch((error: unknown) => {
    log.warn(
      { cause: (isGatewayError(error) ? error.internal : undefined) ?? errorMessage(error) },
      `Could not ${what}`,
    );
  });
}
