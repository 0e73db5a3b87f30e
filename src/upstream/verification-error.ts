const REASONS = {
  ASSERTION_MISSING: [401, 'The request carries no identity from the gateway.'],
  ASSERTION_INVALID: [401, 'The identity on the request is not valid for this service.'],
  KEYS_UNAVAILABLE: [503, "The gateway's keys could not be fetched."],
} as const;

/** Why a request was rejected. The message is safe to send to the client; `cause` is for your log. */
export class VerificationError extends Error {
  override readonly name = 'VerificationError';
  /** The HTTP status to answer with: 503 when the keys are out of reach, which says nothing of the user. */
  readonly status: 401 | 503;

  constructor(
    /** Stable, unlike the message. */
    readonly code: keyof typeof REASONS,
    options?: { cause?: unknown },
  ) {
    const [status, message] = REASONS[code];
    super(message, options);
    this.status = status;
  }
}
