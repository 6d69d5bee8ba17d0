import { checkCount, invalidArgument } from '../../core/checks/check.js';
import { defaultRng } from '../../core/rng/default.js';
import type { RngOptions } from '../../core/rng/types.js';
import { plotSvg } from '../../stats/plot/plot-svg.js';
import { histogram } from '../../stats/summary/histogram.js';
import { checkBalances, Planner, type NoiseOptions, type PlannedTransfer } from './planner.js';

/** Options for {@link simulateNoise}. */
export interface SimulateNoiseOptions extends NoiseOptions, RngOptions {
  /** How many transfers to plan. @defaultValue 1000 */
  readonly transfers?: number;
}

/** What {@link simulateNoise} gives. */
export interface NoiseSimulation {
  /** The target that it aimed at. */
  readonly target: bigint;
  /** The transfers in order. There are fewer than asked for if nothing could be sent. */
  readonly transfers: readonly PlannedTransfer[];
  /** The main account's balance at the start, and after each transfer. */
  readonly mainBalances: readonly bigint[];
  /** Every balance at the end. */
  readonly balances: readonly bigint[];
}

const CHART = { width: 720, height: 260 };
const UNITS = [
  ['Days', 86_400_000],
  ['Hours', 3_600_000],
  ['Minutes', 60_000],
  ['Seconds', 1000],
] as const;

export const inNano = (raw: bigint): number => Number(raw) / 1e30;
const unitFor = (ms: number): (typeof UNITS)[number] =>
  UNITS.find(([, size]) => ms >= 3 * size) ?? UNITS[3];

/** Plans transfers one after another, with no node and no waiting. */
export function simulateNoise(
  start: readonly bigint[],
  options: SimulateNoiseOptions,
): NoiseSimulation {
  const { transfers: count = 1000, rng = defaultRng() } = options ?? {};
  checkBalances('simulateNoise', start);
  checkCount('simulateNoise', { transfers: count });
  const planner = new Planner('simulateNoise', options, rng);
  const balances = [...start];
  const transfers: PlannedTransfer[] = [];
  const mainBalances = [balances[0]];
  for (let next; transfers.length < count && (next = planner.plan(balances));) {
    balances[next.from] -= next.amount;
    balances[next.to] += next.amount;
    transfers.push(next);
    mainBalances.push(balances[0]);
  }
  return { target: options.target, transfers, mainBalances, balances };
}

/** One SVG document of three charts: the main account's balance, the delays and the amounts. */
export function plotNoise({ target, transfers, mainBalances }: NoiseSimulation): string {
  if (!transfers?.length)
    throw invalidArgument('plotNoise', 'the simulation must have a transfer', 0);
  let now = 0;
  const times = [0, ...transfers.map(({ delay }) => (now += delay))];
  const [[timeLabel, timeUnit], [delayLabel, delayUnit]] = [
    unitFor(now),
    unitFor((3 * now) / transfers.length),
  ];
  const series = [
    {
      label: 'Balance',
      data: mainBalances.map((balance, i) => ({ x: times[i] / timeUnit, y: inNano(balance) })),
    },
    { label: 'Target', data: [0, now / timeUnit].map((x) => ({ x, y: inNano(target) })) },
  ];
  const counted = { ...CHART, yLabel: 'Transfers' };
  const charts = [
    plotSvg(series, { ...CHART, title: 'The main account', xLabel: timeLabel, yLabel: 'Nano' }),
    plotSvg(histogram(transfers.map(({ delay }) => delay / delayUnit)), {
      ...counted,
      title: 'Delays',
      xLabel: delayLabel,
    }),
    plotSvg(histogram(transfers.map(({ amount }) => inNano(amount))), {
      ...counted,
      title: 'Amounts',
      xLabel: 'Nano',
    }),
  ];
  const rows = charts.map(
    (chart, row) => `<g transform="translate(0 ${row * CHART.height})">${chart}</g>`,
  );
  const size = `width="${CHART.width}" height="${rows.length * CHART.height}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size}>\n${rows.join('\n')}\n</svg>\n`;
}
