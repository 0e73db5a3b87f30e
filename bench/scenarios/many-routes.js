import { startGatehouse } from '../contenders/gatehouse.js';
import { compare } from '../lib/compare.js';
import { printFigures } from '../lib/report.js';
import { RIG_PROGRAMS, startRig } from '../lib/rig.js';
import { timesAsFast } from '../lib/targets.js';

const PREFIXES = Array.from({ length: 999 }, (_, number) => `/api/team-${number % 30}/service-${number}`);

/** @type {import('../run.js').Scenario} */
export default {
  title: '1,000 routes against one, with requests spread over them all',
  programs: RIG_PROGRAMS,
  async run(lab) {
    const { setup, work } = await startRig(lab);
    const routes = ['/', ...PREFIXES].map((path) => ({ path, upstream: 'app' }));
    // Two installations with different secrets may not share their keys in Redis.
    const redis = { url: setup.redis, prefix: 'many:' };
    const contenders = {
      many: await startGatehouse(lab, setup, { name: '1,000 routes', settings: { routes, redis } }),
      one: await startGatehouse(lab, setup, { name: 'one route' }),
    };
    const paths = PREFIXES.map((prefix) => `${prefix}/items`);
    const { many, one } = await compare(lab, contenders, { ...work, paths });
    printFigures([many, one], one);
    return [timesAsFast(many, one, 0.9)];
  },
};
