/** The events that are counted. The names are fixed here, so that no client can make one up. */
export type Counted =
  | 'sign-in-succeeded'
  | 'sign-in-failed'
  | 'sign-in-throttled'
  | 'refresh'
  | 'theft'
  | 'cache-hit'
  | 'cache-miss';

export interface Metrics {
  /** This is called on requests that are served from the cache, so it must be very cheap. */
  count(event: Counted): void;
}

export const noMetrics: Metrics = { count: () => undefined };
