/** What an explanation shows for the header values that only a real request has. */
export const STAND_INS = {
  requestId: '(new for each request)',
  session: '(the session)',
  assertion: '(a signed JWT)',
} as const;
