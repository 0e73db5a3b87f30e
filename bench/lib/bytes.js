// Large bodies, for both ends of a stream.
import { randomBytes } from 'node:crypto';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { crc32 } from 'node:zlib';

const BLOCK = 50_000;
const SLOW_BYTES_A_MS = 100_000;
const STALL_MS = 2000;

/**
 * Random blocks, numbered so that a lost or swapped one changes the checksum.
 * @param {number} size A multiple of 50,000.
 * @param {(checksum: number) => void} [onEnd]
 */
export function bytesOf(size, onEnd) {
  const block = randomBytes(BLOCK);
  function* blocks() {
    let checksum = 0;
    for (let number = 0; number < size / BLOCK; number++) {
      block.writeUInt32BE(number);
      checksum = crc32(block, checksum);
      yield Buffer.from(block);
    }
    onEnd?.(checksum);
  }
  return Readable.from(blocks(), { objectMode: false });
}

/**
 * Reads nothing at first and then 100 MB a second at most, so that the sender must be held back.
 * @param {AsyncIterable<Buffer>} stream
 */
export async function readSlowly(stream) {
  await sleep(STALL_MS);
  const startedAt = performance.now();
  let [size, checksum] = [0, 0];
  for await (const chunk of stream) {
    size += chunk.length;
    checksum = crc32(chunk, checksum);
    const early = size / SLOW_BYTES_A_MS - (performance.now() - startedAt);
    if (early > 20) await sleep(early);
  }
  return { size, checksum };
}

/** @param {AsyncIterable<Buffer>} stream */
export async function countLines(stream) {
  let count = 0;
  for await (const chunk of stream) {
    for (let at = chunk.indexOf('\n'); at !== -1; at = chunk.indexOf('\n', at + 1)) count++;
  }
  return count;
}
