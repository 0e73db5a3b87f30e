import { setTimeout as sleep } from 'node:timers/promises';

/** @typedef {false | 0 | '' | null | undefined} Falsy */

/**
 * Polls until `condition` returns something truthy, and returns that. A throw counts as "not yet".
 * @template T
 * @param {() => T | Falsy | Promise<T | Falsy>} condition
 * @param {string} what
 * @returns {Promise<T>}
 */
export async function waitFor(condition, what, timeoutMs = 20_000) {
  const deadline = performance.now() + timeoutMs;
  let cause;
  do {
    try {
      const result = await condition();
      if (result) return result;
    } catch (error) {
      cause = error;
    }
    await sleep(20);
  } while (performance.now() < deadline);
  throw new Error(`Waited ${timeoutMs} ms for ${what}`, { cause });
}
