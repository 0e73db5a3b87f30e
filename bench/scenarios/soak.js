import { setTimeout as sleep } from 'node:timers/promises';
import { waitFor } from '../../test/support/wait-for.js';
import { inParallel } from '../lib/client.js';
import { Installation } from '../lib/installation.js';
import { openSockets, residentMb } from '../lib/proc.js';
import { startRedis } from '../lib/redis.js';
import { format, printTable } from '../lib/report.js';
import { median } from '../lib/stats.js';
import { atLeast, none, under } from '../lib/targets.js';
import { startStreamingUpstream } from '../lib/upstream.js';
import { firstUsers } from '../lib/users.js';
import { Visitor } from '../lib/visitor.js';

const VISITORS = 200;
const MAX_PAUSE_MS = 500;
// Short enough for about ten thousand rotations in ten minutes.
const SETTINGS = { session: { accessTtl: '10s', reuseGrace: '5s' }, signIn: { bcryptCost: 4 } };

/**
 * The median of each quarter.
 * @param {number[]} samples
 */
function quarters(samples) {
  const length = samples.length / 4;
  return [0, 1, 2, 3].map((quarter) => median(samples.slice(quarter * length, (quarter + 1) * length)));
}

/**
 * The last quarter against the second, since the first is the warm-up.
 * @param {number[]} samples
 */
function growth(samples) {
  const [, second = NaN, , last = NaN] = quarters(samples);
  return last / second;
}

/** @type {import('../run.js').Scenario} */
export default {
  title: 'Soak: mixed traffic with aborts and refreshes',
  programs: ['redis-server'],
  onlyByName: true,
  async run(lab) {
    const settings = { redis: await startRedis(lab), ...SETTINGS };
    const installation = await Installation.create(lab, await startStreamingUpstream(lab), settings);
    await installation.importUsers(VISITORS);
    const { pid } = await installation.serve();
    const socketsAtRest = openSockets(pid);

    const tally = { actions: 0, aborts: 0, refreshes: 0, serverErrors: 0, signOuts: 0 };
    const visitors = firstUsers(VISITORS).map(
      ({ username }) => new Visitor(installation.url, username, tally),
    );
    await inParallel(visitors, (visitor) => visitor.signIn(), 4);

    const [memory, sockets] = /** @type {[number[], number[]]} */ ([[], []]);
    const sampler = setInterval(() => {
      memory.push(residentMb(pid).now);
      sockets.push(openSockets(pid));
    }, 250);
    const endAt = performance.now() + lab.pace.soak * 1000;
    const browse = async (/** @type {Visitor} */ visitor) => {
      while (performance.now() < endAt) await sleep(Math.random() * MAX_PAUSE_MS).then(() => visitor.act());
      visitor.leave();
    };
    await Promise.all(visitors.map(browse)).finally(() => clearInterval(sampler));
    const leftOpen = () => Math.max(0, openSockets(pid) - socketsAtRest);
    // Idle connections to the upstream close after a few seconds. If they do not, the target is missed.
    await waitFor(() => leftOpen() === 0, 'sockets to close').catch(() => {});

    console.log(
      `${VISITORS} browsers, ${lab.pace.soak} s: ${format(tally.actions)} actions, ${format(tally.aborts)} of them abandoned.`,
    );
    printTable(
      ['Median of quarter', '1', '2', '3', '4'],
      [
        ['Resident MB', ...quarters(memory).map((figure) => format(figure))],
        ['Open sockets', ...quarters(sockets).map((figure) => format(figure))],
      ],
    );
    return [
      under('Resident memory, last quarter against second', growth(memory), 1.1),
      under('Open sockets, last quarter against second', growth(sockets), 1.1),
      none('Sockets left open afterwards', leftOpen()),
      none('5xx replies', tally.serverErrors),
      none('Sign-outs and other rejections', tally.signOuts),
      atLeast('Refreshes', tally.refreshes, VISITORS),
    ];
  },
};
