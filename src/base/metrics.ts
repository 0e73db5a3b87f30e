/** What the core counts. The names are fixed here, so that no client can make one up. */
export type Counted =
  | 'sign-in-succeeded'
  | 'sign-in-failed'
  | 'sign-in-throttled'
  | 'refresh'
  | 'theft'
  | 'cache-hit'
  | 'cache-miss';

export interface Metrics {
  /** Called on the warm path, so it must cost next to nothing. */
  count(event: Counted): void;
}

export const noMetrics: Metrics = { count: () => undefined };
