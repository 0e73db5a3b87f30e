import type { Socket } from 'node:net';
import { errorCode } from '../base/setup-error.js';

type Callback = (error?: Error | null) => void;

/**
 * An upstream may answer an upload, as with 413, and close without reading the rest. The next write then fails, and
 * Node would destroy the socket with the answer still unread (RFC 9112 section 9.5). This leaves such a write
 * pending instead. Reading goes on, and finds the answer or the end of the connection.
 */
export function keepReadingAfterFailedWrite(socket: Socket): void {
  const write = socket._write.bind(socket);
  const writev = socket._writev?.bind(socket);
  // A stream has only one write under way at a time.
  let pending: Callback;
  const onWritten: Callback = (error) => {
    const code = error && errorCode(error);
    if (code !== 'EPIPE' && code !== 'ECONNRESET') pending(error);
  };
  socket._write = (chunk, encoding, callback) => {
    pending = callback;
    write(chunk, encoding, onWritten);
  };
  if (!writev) return;
  socket._writev = (chunks, callback) => {
    pending = callback;
    writev(chunks, onWritten);
  };
}
