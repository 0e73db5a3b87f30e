// What a Redis Cluster needs beyond a single server.
import type { Cluster } from 'ioredis';

const SLOTS = 16_384;
/** Enough to reach each of several hundred primaries. */
const MAX_TAGS_TRIED = 10_000;

/** Pinging one node is not enough, since it would answer while a third of the sessions were unreachable. */
export async function pingCluster(cluster: Cluster): Promise<void> {
  if (cluster.status !== 'ready') throw new Error('the cluster is not ready');
  const primaries = cluster.nodes('master');
  if (primaries.length < listPrimaries(cluster).size) {
    throw new Error('a primary of the cluster is out of reach');
  }
  const reports = await Promise.all(primaries.map((primary) => primary.cluster('INFO')));
  if (!reports.every((report) => report.includes('cluster_state:ok'))) throw new Error('the cluster is down');
}

/** Returns, for each primary, a hash tag whose keys it holds. Each tag is `stem` and a number. */
export function tagForEachPrimary(cluster: Cluster, stem: string): string[] {
  const missing = listPrimaries(cluster);
  const tags: string[] = [];
  for (let n = 0; missing.size > 0 && n < MAX_TAGS_TRIED; n++) {
    const tag = `${stem}${n}`;
    if (missing.delete(cluster.slots[hashSlot(tag)]?.[0])) tags.push(tag);
  }
  return tags;
}

const listPrimaries = (cluster: Cluster) => new Set(cluster.slots.map(([primary]) => primary));

/** CRC-16/XMODEM, as the cluster specification defines a key's slot. */
function hashSlot(tag: string): number {
  let crc = 0;
  for (const byte of Buffer.from(tag)) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return crc % SLOTS;
}
