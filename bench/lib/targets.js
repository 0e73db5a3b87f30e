/** @typedef {{ what: string, value: number, goal: string, met: boolean }} Target */

/** @type {(what: string, value: number, limit: number) => Target} */
export const atLeast = (what, value, limit) => ({
  what,
  value,
  goal: `at least ${limit}`,
  met: value >= limit,
});

/** @type {(what: string, value: number, limit: number) => Target} */
export const under = (what, value, limit) => ({ what, value, goal: `under ${limit}`, met: value < limit });
