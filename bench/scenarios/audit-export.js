import { join } from 'node:path';
import Database from 'libsql';
import { request } from 'undici';
import { countLines } from '../lib/bytes.js';
import { atRate, send } from '../lib/client.js';
import { Installation } from '../lib/installation.js';
import { addedMb } from '../lib/proc.js';
import { format, printTable } from '../lib/report.js';
import { median, millisecondsOf, quantile } from '../lib/stats.js';
import { under } from '../lib/targets.js';
import { startUpstream } from '../lib/upstream.js';

const EVENTS = 1_000_000;
const PROBES_A_SECOND = 100;

/**
 * Copies the newest event, a second apart, since a million real sign-ins would take an hour.
 * @param {Installation} installation
 */
function fillAuditLog({ dataDir }) {
  const database = new Database(join(dataDir, 'gatehouse.db'));
  const columns = database
    .prepare(`SELECT name FROM pragma_table_info('audit_events') WHERE name NOT IN ('id', 'at')`)
    .pluck()
    .all()
    .join();
  database.exec(`
    WITH RECURSIVE ages(age) AS (SELECT ${EVENTS} UNION ALL SELECT age - 1 FROM ages WHERE age > 1)
    INSERT INTO audit_events (at, ${columns})
    SELECT at - age * 1000, ${columns} FROM ages, (SELECT * FROM audit_events ORDER BY id DESC LIMIT 1)`);
  database.close();
}

/** @type {import('../run.js').Scenario} */
export default {
  title: 'Exporting 1,000,000 audit events while proxying, one core',
  programs: ['nginx'],
  async run(lab) {
    const installation = await Installation.create(lab, (await startUpstream(lab)).url);
    const first = await installation.serve();
    const cookie = await installation.signInAsRoot();
    await first.stop();
    fillAuditLog(installation);
    const { pid } = await installation.serve();

    const probe = () => send(`${installation.url}/api/items`, { cookie, expect: 200 });
    for (let count = 0; count < PROBES_A_SECOND; count++) await probe();
    /** @type {number[]} */
    const waits = [];
    const stopProbing = atRate(PROBES_A_SECOND, async () => waits.push(await millisecondsOf(probe)));
    const startedAt = performance.now();
    const added = await addedMb(pid, async () => {
      const { body } = await request(`${installation.url}/auth/admin/audit.csv`, { headers: { cookie } });
      const lines = await countLines(body);
      if (lines <= EVENTS) throw new Error(`The export has only ${lines} lines`);
    }).finally(stopProbing);

    printTable(
      ['Export, s', 'Proxied meanwhile', 'Median ms', 'p99 ms'],
      [
        [(performance.now() - startedAt) / 1000, waits.length, median(waits), quantile(waits, 0.99)].map(
          (figure) => format(figure),
        ),
      ],
    );
    return [
      under('Resident MB added', added, 100),
      under('Longest wait of a proxied request, ms', quantile(waits, 1), 100),
    ];
  },
};
