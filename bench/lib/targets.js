/** @typedef {{ what: string, value: number, goal: string, met: boolean }} Target */

/** @type {(what: string, value: number, limit: number, aim?: number) => Target} */
export const atLeast = (what, value, limit, aim) => ({
  what,
  value,
  goal: `at least ${limit}${aim === undefined ? '' : `, aiming for ${aim}`}`,
  met: value >= limit,
});

/** @type {(what: string, value: number, limit: number) => Target} */
export const under = (what, value, limit) => ({ what, value, goal: `under ${limit}`, met: value < limit });

/** @type {(what: string, value: number) => Target} */
export const none = (what, value) => ({ what, value, goal: 'none', met: value === 0 });

/** @type {(ours: { rate: number }, theirs: { name: string, rate: number }, limit: number, aim?: number) => Target} */
export const timesAsFast = (ours, theirs, limit, aim) =>
  atLeast(`Requests/s against ${theirs.name}`, ours.rate / theirs.rate, limit, aim);
