import { setTimeout as sleep } from 'node:timers/promises';
import { startGatehouse } from '../contenders/gatehouse.js';
import { inParallel } from '../lib/client.js';
import { addedMb, cpuSeconds } from '../lib/proc.js';
import { startRedis } from '../lib/redis.js';
import { format } from '../lib/report.js';
import { under } from '../lib/targets.js';
import { startStreamingUpstream } from '../lib/upstream.js';
import { checkEcho, openWebSocket } from '../lib/web-socket.js';

/** @type {import('../run.js').Scenario} */
export default {
  title: '5,000 idle WebSockets, each of its own session',
  programs: ['redis-server'],
  async run(lab) {
    const setup = {
      upstream: await startStreamingUpstream(lab),
      redis: await startRedis(lab),
      sessions: 5000,
    };
    const { url, pid, cookies } = await startGatehouse(lab, setup);
    const idleSeconds = lab.pace.seconds * lab.pace.rounds;
    const added = await addedMb(pid, async () => {
      const sockets = await inParallel(cookies(), (cookie) => openWebSocket(url, cookie));
      const cpuBefore = cpuSeconds(pid);
      await sleep(idleSeconds * 1000);
      const busy = (cpuSeconds(pid) - cpuBefore) / idleSeconds;
      console.log(`Watching their sessions for ${idleSeconds} s took ${format(busy * 100)}% of the core.`);
      await inParallel(sockets, checkEcho);
    });
    return [under('Resident MB added', added, 250)];
  },
};
