import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { findProgram } from './programs.ts';

const STANDARD_STREAMS = 3;

/** Sets a soft limit of a running process, such as `nofile`. It needs `prlimit`. */
export function setLimit({ pid }, resource, value, user = {}) {
  execFileSync(findProgram('prlimit'), [`--pid=${pid}`, `--${resource}=${value}:`], user);
}

/** Lets the process open only `spare` more files and sockets. Returns the function that lifts the limit. */
export function limitDescriptors(program, spare) {
  const used = new Set(readdirSync(`/proc/${program.pid}/fd`).map(Number));
  let limit = 0;
  // The limit is on a descriptor's number, and there may be gaps below the highest.
  for (let free = 0; used.has(limit) || free < spare; limit++) free += Number(!used.has(limit));
  // With none to spare, a descriptor that the process happens to close must not become usable either.
  setLimit(program, 'nofile', spare === 0 ? STANDARD_STREAMS : limit);
  return () => setLimit(program, 'nofile', 1024);
}
