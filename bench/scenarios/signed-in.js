import { startExpress } from '../contenders/express.js';
import { startGatehouse } from '../contenders/gatehouse.js';
import { startOpenNginx } from '../contenders/nginx.js';
import { startOauth2Proxy } from '../contenders/oauth2-proxy.js';
import { compare } from '../lib/compare.js';
import { format, printFigures } from '../lib/report.js';
import { RIG_PROGRAMS, startRig } from '../lib/rig.js';
import { timesAsFast, under } from '../lib/targets.js';

/** @type {import('../run.js').Scenario} */
export default {
  title: 'Signed-in small GETs: 1,000 sessions, Redis, one core',
  programs: [...RIG_PROGRAMS, 'oauth2-proxy'],
  async run(lab) {
    const { setup, work } = await startRig(lab);
    const contenders = {
      gatehouse: await startGatehouse(lab, setup),
      oauth2Proxy: await startOauth2Proxy(lab, setup),
      express: await startExpress(lab, setup),
      nginx: await startOpenNginx(lab, setup),
    };
    const { gatehouse, oauth2Proxy, express, nginx } = await compare(lab, contenders, work);
    printFigures([gatehouse, oauth2Proxy, express, nginx], oauth2Proxy);
    console.log(`\nGatehouse has ${format(gatehouse.rate / nginx.rate, 2)} of nginx's rate; the aim is 0.5.`);
    return [
      timesAsFast(gatehouse, oauth2Proxy, 4, 5),
      under('p99 against oauth2-proxy', gatehouse.p99Ms / oauth2Proxy.p99Ms, 1),
      under('Peak resident MB', gatehouse.memory.peak, 200),
    ];
  },
};
