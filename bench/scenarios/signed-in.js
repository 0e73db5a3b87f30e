import { startGatehouse } from '../contenders/gatehouse.js';
import { startOpenNginx } from '../contenders/nginx.js';
import { startOauth2Proxy } from '../contenders/oauth2-proxy.js';
import { compare } from '../lib/compare.js';
import { startRedis } from '../lib/redis.js';
import { printFigures } from '../lib/report.js';
import { atLeast, under } from '../lib/targets.js';
import { startUpstream } from '../lib/upstream.js';

/** @type {import('../run.js').Scenario} */
export default {
  title: 'Signed-in small GETs: one session, Redis, one core',
  programs: ['wrk', 'nginx', 'redis-server', 'oauth2-proxy'],
  async run(lab) {
    const upstream = await startUpstream(lab);
    const services = { upstream: upstream.url, redis: await startRedis(lab) };
    const { gatehouse, oauth2Proxy, nginx } = await compare(
      lab,
      {
        gatehouse: await startGatehouse(lab, services),
        oauth2Proxy: await startOauth2Proxy(lab, services),
        nginx: await startOpenNginx(lab, services),
      },
      { path: '/api/items', body: upstream.body },
    );
    printFigures([gatehouse, oauth2Proxy, nginx], oauth2Proxy);
    return [
      atLeast("Requests/s, as a multiple of oauth2-proxy's", gatehouse.rate / oauth2Proxy.rate, 3),
      under('Peak resident MB', gatehouse.memory.peak, 200),
    ];
  },
};
