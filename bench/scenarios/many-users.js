import { send } from '../lib/client.js';
import { Installation } from '../lib/installation.js';
import { format, printTable } from '../lib/report.js';
import { median, millisecondsOf } from '../lib/stats.js';
import { under } from '../lib/targets.js';
import { startStreamingUpstream } from '../lib/upstream.js';
import { PASSWORD, userAt } from '../lib/users.js';

const PAGE_SIZE = 50;
const TURNS_A_ROUND = 50;
/** The margin for noise in the target "costs the same". */
const SAME = 1.5;

/**
 * A gateway that has imported `count` users, with the requests to time on it.
 * @param {import('../lib/lab.js').Lab} lab
 * @param {string} upstream
 * @param {number} count
 */
async function startWithUsers(lab, upstream, count) {
  // At the default cost, bcrypt would hide whatever grows with the number of users.
  const installation = await Installation.create(lab, upstream, { signIn: { bcryptCost: 4 } });
  await installation.serve();
  const importSeconds = await installation.importUsers(count);
  const cookie = await installation.signInAsRoot();

  /** @type {(query: string, expected: number) => Promise<void>} */
  async function list(query, expected) {
    const url = `${installation.url}/auth/admin/users?pageSize=${PAGE_SIZE}&${query}`;
    const { items } = JSON.parse((await send(url, { cookie, expect: 200 })).text);
    if (items.length !== expected) throw new Error(`${url} listed ${items.length} users, not ${expected}`);
  }
  const someone = () => userAt(Math.floor(Math.random() * count));
  const requests = {
    signIn: () => installation.signIn({ username: someone().username, password: PASSWORD }),
    firstPage: () => list('page=1', PAGE_SIZE),
    lastPage: () => list(`page=${count / PAGE_SIZE}`, PAGE_SIZE),
    search: () => list(`search=${someone().email}`, 1),
  };
  return { count, importSeconds, requests };
}

/** @type {import('../run.js').Scenario} */
export default {
  title: '10,000 users against 100,000, on SQLite',
  programs: [],
  async run(lab) {
    const upstream = await startStreamingUpstream(lab);
    const few = await startWithUsers(lab, upstream, 10_000);
    const many = await startWithUsers(lab, upstream, 100_000);

    /** @param {keyof typeof few.requests} kind */
    async function inTurns(kind) {
      const [ofFew, ofMany] = /** @type {[number[], number[]]} */ ([[], []]);
      for (let turn = 0; turn < TURNS_A_ROUND * lab.pace.rounds; turn++) {
        ofFew.push(await millisecondsOf(few.requests[kind]));
        ofMany.push(await millisecondsOf(many.requests[kind]));
      }
      return { few: median(ofFew), many: median(ofMany) };
    }

    const imports = { few: few.importSeconds, many: many.importSeconds };
    const [signIn, page] = [await inTurns('signIn'), await inTurns('firstPage')];
    const rows = {
      'Import, s': imports,
      'Sign-in, ms': signIn,
      'First page, ms': page,
      'Last page, ms': await inTurns('lastPage'),
      'Search, ms': await inTurns('search'),
    };
    printTable(
      ['Users', format(few.count), format(many.count)],
      Object.entries(rows).map(([what, figures]) => [what, format(figures.few, 1), format(figures.many, 1)]),
    );
    return [
      under('Import, 100,000 against 10,000', imports.many / imports.few, 12),
      under('Sign-in, likewise', signIn.many / signIn.few, SAME),
      under('First page, likewise', page.many / page.few, SAME),
    ];
  },
};
