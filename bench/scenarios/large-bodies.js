import { isDeepStrictEqual } from 'node:util';
import { request } from 'undici';
import { startGatehouse } from '../contenders/gatehouse.js';
import { bytesOf, readSlowly } from '../lib/bytes.js';
import { send } from '../lib/client.js';
import { addedMb } from '../lib/proc.js';
import { under } from '../lib/targets.js';
import { startStreamingUpstream } from '../lib/upstream.js';

const SIZE = 1e9;

/** @type {(received: unknown, checksum: number) => void} */
function checkWhole(received, checksum) {
  if (!isDeepStrictEqual(received, { size: SIZE, checksum }))
    throw new Error('A body did not arrive as sent');
}

/** @type {(url: string, cookie?: string) => Promise<void>} */
async function upload(url, cookie) {
  let checksum = NaN;
  const body = bytesOf(SIZE, (sent) => (checksum = sent));
  const response = await request(`${url}/upload`, { method: 'PUT', headers: { cookie }, body });
  checkWhole(await response.body.json(), checksum);
}

/** @type {(url: string, cookie?: string) => Promise<void>} */
async function download(url, cookie) {
  const { body } = await request(`${url}/download?size=${SIZE}`, { headers: { cookie } });
  const received = await readSlowly(body);
  checkWhole(received, Number((await send(`${url}/download/checksum`, { cookie })).text));
}

/** @type {import('../run.js').Scenario} */
export default {
  title: '1 GB up and down, with a slow reader',
  programs: [],
  async run(lab) {
    const upstream = await startStreamingUpstream(lab);
    const targets = [];
    for (const transport of ['undici', 'http-proxy-middleware']) {
      const settings = { upstreams: { app: { url: upstream, transport } } };
      const { url, pid, cookies } = await startGatehouse(lab, { upstream, sessions: 1 }, { settings });
      const added = await addedMb(pid, async () => {
        await upload(url, cookies()[0]);
        await download(url, cookies()[0]);
      });
      targets.push(under(`Resident MB added, ${transport}`, added, 50));
    }
    return targets;
  },
};
