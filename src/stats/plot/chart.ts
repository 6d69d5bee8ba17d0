// What a chart shows, in the units of its data.
import { checkOneOf, invalidArgument } from '../../core/checks/check.js';
import { readPair, readSample } from '../columns.js';
import type { MaybeNumber, MissingOptions } from '../gaps.js';
import { readGroups, type Groups } from '../named-groups.js';
import { checkEnough, checkIterable } from '../numbers.js';
import type { Bin } from '../summary/histogram.js';
import { linearRegression } from '../summary/paired.js';
import type { Weighted } from '../weighted.js';
import { boxMarks } from './box.js';
import type { Mark } from './marks.js';
import { readShape, type Plottable, type Shape } from './shape.js';

/** How a series is named and coloured. */
export interface SeriesStyle {
  /** Its name in the legend. */
  readonly label?: string;
  /** Any CSS colour. */
  readonly color?: string;
}

/** A density, a distribution, a histogram or categories to draw. */
export interface PlotSeries extends SeriesStyle {
  /** What to draw. */
  readonly data: Plottable;
}

/** Pairs of measurements to draw. */
export interface PointSeries extends SeriesStyle, MissingOptions {
  /** A dot for each point, or a line through them in their order. */
  readonly kind: 'scatter' | 'line';
  /** The points. */
  readonly data: Iterable<{ readonly x: MaybeNumber; readonly y: MaybeNumber }>;
  /** Adds the line of least squares, dashed. */
  readonly fit?: boolean;
}

/** Samples to draw as box plots. */
export interface BoxSeries extends SeriesStyle, MissingOptions {
  /** Asks for a box for each group. */
  readonly kind: 'box';
  /** The samples, by name. */
  readonly data: Groups<MaybeNumber>;
}

/** Anything that {@link plotSvg} draws as one series. */
export type AnySeries = Plottable | PlotSeries | PointSeries | BoxSeries;

export interface Layer {
  readonly label?: string;
  readonly color: string;
  readonly marks: Mark[];
}

export interface Chart {
  readonly layers: Layer[];
  /** The categories, if those are drawn. Number i takes up x from i to i + 1. */
  readonly names: string[];
}

/** A series that has been checked: heights above 0, finished marks, or samples by name. */
interface Reading extends Partial<Shape> {
  readonly marks?: Mark[];
  readonly samples?: Weighted[];
}

const ACTION = 'plotSvg';

/** Okabe and Ito's palette, which colour-blind readers can tell apart, and then some of Tol's. */
const COLORS = [
  '#0072b2',
  '#d55e00',
  '#009e73',
  '#cc79a7',
  '#e69f00',
  '#56b4e9',
  '#000000',
  '#882255',
  '#999933',
  '#332288',
];

/** Past the palette, hues are a golden angle apart, so that none comes twice. */
const colorOf = (index: number): string => COLORS[index] ?? `hsl(${(index * 137.5) % 360},60%,42%)`;

function listSeries(
  input: AnySeries | readonly AnySeries[],
): (PlotSeries | PointSeries | BoxSeries)[] {
  const { x, from } = Object(Array.isArray(input) && input[0]);
  const isRow = typeof (x ?? from) === 'number';
  const list = Array.isArray(input) && !isRow ? input : [input];
  checkEnough(ACTION, list.length, 1);
  return list.map((item) => (typeof item?.data === 'object' ? item : { data: item }));
}

function pointMarks({ kind, data, fit, missing }: PointSeries): Mark[] {
  checkIterable(ACTION, data);
  const points = [...data];
  const pair = readPair(
    ACTION,
    [points.map((point) => point?.x), points.map((point) => point?.y)],
    { missing },
  );
  const [xs, ys] = pair.map(({ values }) => values as number[]);
  const marks: Mark[] = [{ kind: kind === 'scatter' ? 'dots' : 'line', xs, ys }];
  if (!fit) return marks;
  const ends = [pair[0].min, pair[0].max];
  return [...marks, { kind: 'fit', xs: ends, ys: ends.map(linearRegression(xs, ys).predict) }];
}

function read(series: PlotSeries | PointSeries | BoxSeries): Reading {
  if (!('kind' in series) || series.kind === undefined)
    return readShape(ACTION, series.data as Plottable);
  checkOneOf(ACTION, { kind: series.kind }, ['scatter', 'line', 'box']);
  if (series.kind !== 'box') return { marks: pointMarks(series) };
  const groups = readGroups(ACTION, series.data);
  checkEnough(ACTION, groups.length, 1);
  return {
    names: groups.map(([name]) => name),
    samples: groups.map(([name, rows]) =>
      readSample(`${ACTION}, group ${name}`, rows, { missing: series.missing }),
    ),
  };
}

const isUneven = (bins: readonly Bin[]): boolean =>
  bins.some(({ from, to }) => Math.abs((to - from) / (bins[0].to - bins[0].from) - 1) > 0.01);

function barMark(bars: number[][], opacity: number): Mark {
  const xs = bars.flatMap(([from, to]) => [from, from, to, to]);
  return { kind: 'bars', xs, ys: bars.flatMap(([, , y]) => [0, y, y, 0]), opacity };
}

export function readChart(input: AnySeries | readonly AnySeries[]): Chart {
  const series = listSeries(input);
  const readings = series.map(read);
  const names = [...new Set(readings.flatMap((reading) => reading.names ?? []))];
  if (names.length > 0 && readings.some((reading) => !reading.names)) {
    throw invalidArgument(ACTION, 'categories cannot share a chart with numbers', names[0]);
  }
  const placeOf = new Map(names.map((name, place) => [name, place]));
  // Counts can be compared neither with a distribution nor between bins of different widths.
  const showsDensity = readings.some(
    ({ xs, bins, isLaw }) => isLaw || (bins ? isUneven(bins) : xs),
  );
  const barWidth = 0.8 / readings.length;

  function marksOf(
    { marks, samples, xs = [], ys = [], bins, names: own }: Reading,
    index: number,
  ): Mark[] {
    if (marks) return marks;
    if (bins)
      return [
        barMark(
          bins.map(({ from, to, count, density }) => [from, to, showsDensity ? density : count]),
          0.35,
        ),
      ];
    if (!own)
      return [{ kind: 'curve', xs: [xs[0], ...xs, xs.at(-1)!], ys: [0, ...ys, 0], opacity: 0.12 }];
    const starts = own.map((name) => placeOf.get(name)! + 0.1 + index * barWidth);
    if (!samples)
      return [
        barMark(
          starts.map((from, i) => [from, from + barWidth, ys[i]]),
          0.8,
        ),
      ];
    return starts.flatMap((from, i) =>
      boxMarks(samples[i], [from + 0.15 * barWidth, from + 0.85 * barWidth]),
    );
  }

  const layers = readings.map((reading, index): Layer => {
    const { label, color = colorOf(index) } = series[index];
    return { label, color, marks: marksOf(reading, index) };
  });
  return { layers, names };
}
