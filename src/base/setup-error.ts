/** A problem that the operator must fix. The command line prints the message alone, with no stack. */
export class SetupError extends Error {
  override readonly name: string = 'SetupError';
}

/** Returns the `code` of a system or library error. */
export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

export function errorMessage(error: unknown): string {
  const message = (error as { message?: unknown } | null | undefined)?.message;
  return typeof message === 'string' && message !== '' ? message : (errorCode(error) ?? String(error));
}
