import { createReadStream } from 'node:fs';
import { waitFor } from '../../test/support/wait-for.js';
import { startGatehouse } from '../contenders/gatehouse.js';
import { startOauth2Proxy } from '../contenders/oauth2-proxy.js';
import { countLines } from '../lib/bytes.js';
import { compare } from '../lib/compare.js';
import { printFigures } from '../lib/report.js';
import { RIG_PROGRAMS, startRig } from '../lib/rig.js';
import { timesAsFast } from '../lib/targets.js';

/**
 * A proxy that dropped lines would be doing less than its peer.
 * @param {string} log
 * @param {import('../lib/compare.js').Figures} figures
 */
function checkLogged(log, { name, requests }) {
  return waitFor(
    async () => (await countLines(createReadStream(log))) >= requests,
    `${name} to log every request`,
  );
}

/** @type {import('../run.js').Scenario} */
export default {
  title: 'Signed-in small GETs, each logged to a file',
  programs: [...RIG_PROGRAMS, 'oauth2-proxy'],
  async run(lab) {
    const { setup, work } = await startRig(lab);
    const [ourLog, theirLog] = [lab.file('access.log'), lab.file('access.log')];
    const contenders = {
      gatehouse: await startGatehouse(lab, { ...setup, accessLog: ourLog }),
      oauth2Proxy: await startOauth2Proxy(lab, { ...setup, accessLog: theirLog }),
    };
    const { gatehouse, oauth2Proxy } = await compare(lab, contenders, work);
    await checkLogged(ourLog, gatehouse);
    await checkLogged(theirLog, oauth2Proxy);
    printFigures([gatehouse, oauth2Proxy], oauth2Proxy);
    return [timesAsFast(gatehouse, oauth2Proxy, 3, 4)];
  },
};
