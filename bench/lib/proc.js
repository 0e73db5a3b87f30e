// Reads a process's statistics from Linux's proc(5).
import { readdirSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';

// USER_HZ, which is 100 on every architecture that Node runs on.
const SECONDS_A_TICK = 0.01;

/**
 * @param {number} pid
 * @param {string} field
 */
function status(pid, field) {
  const value = new RegExp(`^${field}:\\s*(\\S+)`, 'm').exec(
    readFileSync(`/proc/${pid}/status`, 'utf8'),
  )?.[1];
  if (value === undefined) throw new Error(`Process ${pid} has no ${field}`);
  return value;
}

export function allowedCores() {
  return status(process.pid, 'Cpus_allowed_list')
    .split(',')
    .flatMap((range) => {
      const [first = 0, last = first] = range.split('-').map(Number);
      return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
    });
}

/**
 * User and system time so far, over all threads.
 * @param {number} pid
 */
export function cpuSeconds(pid) {
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  // The name before these fields may hold spaces.
  const [user, system] = stat
    .slice(stat.lastIndexOf(')') + 2)
    .split(' ')
    .slice(11);
  return (Number(user) + Number(system)) * SECONDS_A_TICK;
}

/**
 * Resident memory, now and at its highest since the start, in MB of a million bytes.
 * @param {number} pid
 */
export function residentMb(pid) {
  const read = (/** @type {string} */ field) => (Number(status(pid, field)) * 1024) / 1e6;
  return { now: read('VmRSS'), peak: read('VmHWM') };
}

/**
 * How far resident memory rises, at its highest, while `work` runs.
 * @param {number} pid
 * @param {() => Promise<unknown>} work
 */
export async function addedMb(pid, work) {
  // Resets the peak.
  writeFileSync(`/proc/${pid}/clear_refs`, '5');
  const before = residentMb(pid).now;
  await work();
  return residentMb(pid).peak - before;
}

/** @param {number} pid */
export function openSockets(pid) {
  const isSocket = (/** @type {string} */ descriptor) => {
    try {
      return readlinkSync(`/proc/${pid}/fd/${descriptor}`).startsWith('socket:');
    } catch {
      // The descriptor was closed after it was listed.
      return false;
    }
  };
  return readdirSync(`/proc/${pid}/fd`).filter(isSocket).length;
}
