import { startGatehouse } from '../contenders/gatehouse.js';
import { startOauth2Proxy } from '../contenders/oauth2-proxy.js';
import { compare } from '../lib/compare.js';
import { printFigures } from '../lib/report.js';
import { RIG_PROGRAMS, startRig } from '../lib/rig.js';
import { timesAsFast, under } from '../lib/targets.js';

/** @type {import('../run.js').Scenario} */
export default {
  title: 'Signed-in small GETs: 100,000 sessions in turn, so that the cache misses',
  programs: [...RIG_PROGRAMS, 'oauth2-proxy'],
  async run(lab) {
    const { setup, work } = await startRig(lab, 100_000);
    const contenders = {
      gatehouse: await startGatehouse(lab, setup),
      oauth2Proxy: await startOauth2Proxy(lab, setup),
    };
    const { gatehouse, oauth2Proxy } = await compare(lab, contenders, work);
    printFigures([gatehouse, oauth2Proxy], oauth2Proxy);
    return [timesAsFast(gatehouse, oauth2Proxy, 1, 2), under('Peak resident MB', gatehouse.memory.peak, 300)];
  },
};
