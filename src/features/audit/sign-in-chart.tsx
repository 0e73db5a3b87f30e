import { DAY, HOUR } from '../../base/clock.js';
import { dateAndTime, formatNumber } from '../../ui/components/format.js';
import { useView } from '../../ui/view.js';
import { t } from './messages.js';
import type { SignInCount } from './read.js';

export const RANGES = {
  day: { label: t('audit.chart.hours', { count: 24 }), step: HOUR, steps: 24 },
  week: { label: t('audit.chart.days', { count: 7 }), step: 6 * HOUR, steps: 28 },
  month: { label: t('audit.chart.days', { count: 30 }), step: DAY, steps: 30 },
};

const MAX_AXIS_LABELS = 4;
/** In per cent of the drawing's height. With no viewBox the drawing fills any width, and its text keeps its size. */
const PLOT_HEIGHT = 86;
/** As a fraction of the width that each interval has. */
const BAR_WIDTH = 0.7;

const percent = (share: number) => `${share.toFixed(2)}%`;

export function SignInChart({ counts, step }: { counts: SignInCount[]; step: number }) {
  const { language, plainText } = useView();
  const total = (series: 'signIns' | 'failures') => counts.reduce((sum, each) => sum + each[series], 0);
  const top = roundUp(Math.max(1, ...counts.map(({ signIns, failures }) => signIns + failures)));
  const slot = 100 / counts.length;
  const height = (events: number) => (events / top) * PLOT_HEIGHT;
  const every = Math.ceil(counts.length / MAX_AXIS_LABELS);
  const axis = new Intl.DateTimeFormat(language.tag === 'en' ? 'en-GB' : language.tag, {
    timeZone: 'UTC',
    ...(step > HOUR ? { day: 'numeric', month: 'short' } : { timeStyle: 'short' }),
  });
  const totals = { signIns: total('signIns'), failures: total('failures') };
  return (
    <figure>
      <figcaption class="legend">
        <span class="sign-ins">{t('audit.chart.signIns', { count: totals.signIns })}</span>
        <span class="failures">{t('audit.chart.failures', { count: totals.failures })}</span>
      </figcaption>
      <svg class="chart" role="img" aria-label={plainText(t('audit.chart.summary', totals))}>
        {[0, PLOT_HEIGHT / 2, PLOT_HEIGHT].map((y) => (
          <line x1="0" x2="100%" y1={percent(y)} y2={percent(y)} />
        ))}
        <text y="-5">{formatNumber(top)}</text>
        {counts.map(({ at, signIns, failures }, index) => {
          const column = {
            x: percent((index + (1 - BAR_WIDTH) / 2) * slot),
            width: percent(BAR_WIDTH * slot),
          };
          const bar = (events: number, below: number) => ({
            ...column,
            y: percent(PLOT_HEIGHT - height(below + events)),
            height: percent(height(events)),
          });
          return (
            <g>
              <title>{plainText(t('audit.chart.bar', { ...dateAndTime(at), signIns, failures }))}</title>
              <rect {...bar(top, 0)} />
              <rect class="sign-ins" {...bar(signIns, 0)} />
              <rect class="failures" {...bar(failures, signIns)} />
              {index % every === 0 && (
                <text x={column.x} y="98%">
                  {axis.format(new Date(at))}
                </text>
              )}
            </g>
          );
        })}
      </svg>
    </figure>
  );
}

/** Rounds up to a nearby round number, for the top of the axis. */
function roundUp(number: number): number {
  const unit = 10 ** Math.max(0, Math.floor(Math.log10(number / 3)));
  return Math.ceil(number / unit) * unit;
}
