import type { ChildProcess } from 'node:child_process';

/** The fields of the cluster module's own messages that matter here. */
interface ClusterMessage {
  cmd?: string;
  act?: string;
  seq?: number;
}

/**
 * The cluster module hands a worker one connection at a time, and waits for its reply. A worker with no free file
 * descriptor cannot receive the connection and never replies, so it would get no other for the rest of its life.
 * This replies in its place, which closes that connection, as a single process does when it has no descriptor.
 * Node has no public event for this.
 */
export function recoverFromFailedHandoffs(child: ChildProcess): void {
  // A process that could not be spawned has no channel.
  if (!child.connected) return;
  let lastHandoff: number | undefined;
  const send = child.send.bind(child) as (message: ClusterMessage, ...rest: unknown[]) => boolean;
  Object.assign(child, {
    send(message: ClusterMessage, ...rest: unknown[]) {
      if (message.act === 'newconn') lastHandoff = message.seq;
      return send(message, ...rest);
    },
  });
  child.on('internalMessage', ({ cmd }: ClusterMessage) => {
    if (cmd !== 'NODE_HANDLE_NACK') return;
    child.emit('internalMessage', { cmd: 'NODE_CLUSTER', ack: lastHandoff, accepted: true });
  });
}
