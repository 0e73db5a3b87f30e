import { once } from 'node:events';
import { connect } from 'node:net';
import { SECOND } from '../../base/clock.js';
import { codeOf } from '../../base/setup-error.js';

export type ProbeResult = { up: true; milliseconds: number } | { up: false; reason: string };

const TIMEOUT = 2 * SECOND;
const REASONS: Record<string, string> = {
  ECONNREFUSED: 'Refuses connections',
  ENOTFOUND: 'Its name is unknown',
  ABORT_ERR: 'Does not answer',
};

/** Whether it takes a connection. No request is sent, since no path is known to be harmless. */
export async function probeUpstream(origin: string): Promise<ProbeResult> {
  const { protocol, hostname, port } = new URL(origin);
  const began = performance.now();
  const socket = connect(Number(port || (protocol === 'https:' ? 443 : 80)), hostname.replace(/^\[|]$/g, ''));
  try {
    await once(socket, 'connect', { signal: AbortSignal.timeout(TIMEOUT) });
    return { up: true, milliseconds: Math.ceil(performance.now() - began) };
  } catch (error) {
    const code = codeOf(error) ?? 'Unreachable';
    return { up: false, reason: REASONS[code] ?? code };
  } finally {
    socket.destroy();
  }
}
