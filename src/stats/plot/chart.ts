// What a chart shows, in the units of its data.
import { invalidArgument } from '../../core/checks/check.js';
import { checkEnough } from '../numbers.js';
import { readShape, type Plottable } from './shape.js';

/** Something to draw, with its name in the legend and its colour. */
export interface PlotSeries {
  /** What to draw. */
  readonly data: Plottable;
  /** Its name in the legend. */
  readonly label?: string;
  /** Any CSS colour. */
  readonly color?: string;
}

/** An outline that starts and ends at a height of 0. */
export interface Layer {
  readonly label?: string;
  readonly color: string;
  readonly isCurve: boolean;
  readonly xs: number[];
  readonly ys: number[];
}

export interface Chart {
  readonly layers: Layer[];
  /** The categories, if those are drawn. Number i takes up x from i to i + 1. */
  readonly names: string[];
}

/** From Okabe and Ito's palette, which colour-blind readers can tell apart. */
const COLORS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];

function listSeries(
  input: Plottable | PlotSeries | readonly (Plottable | PlotSeries)[],
): PlotSeries[] {
  const { x, from } = Object(Array.isArray(input) && input[0]);
  const isRow = typeof (x ?? from) === 'number';
  const list = Array.isArray(input) && !isRow ? input : [input];
  checkEnough('plotSvg', list.length, 1);
  return list.map((item) => (typeof item?.data === 'object' ? item : { data: item }));
}

export function readChart(input: Parameters<typeof listSeries>[0]): Chart {
  const series = listSeries(input);
  const shapes = series.map(({ data }) => readShape('plotSvg', data));
  const names = [...new Set(shapes.flatMap((shape) => shape.names ?? []))];
  if (names.length > 0 && shapes.some((shape) => shape.xs)) {
    throw invalidArgument('plotSvg', 'categories cannot share a chart with numbers', names[0]);
  }
  const placeOf = new Map(names.map((name, place) => [name, place]));
  const hasCurve = shapes.some(({ xs, bins }) => xs && !bins);
  const barWidth = 0.8 / shapes.length;

  const layers = shapes.map(({ xs = [], ys, bins, names: own }, index): Layer => {
    const { label, color = COLORS[index % COLORS.length] } = series[index];
    const bars =
      // Beside a curve, a histogram is drawn to the same scale.
      bins?.map(({ from, to, count, density }) => [from, to, hasCurve ? density : count]) ??
      own?.map((name, i) => {
        const from = placeOf.get(name)! + 0.1 + index * barWidth;
        return [from, from + barWidth, ys[i]];
      });
    return {
      label,
      color,
      isCurve: !bars,
      xs: bars?.flatMap(([from, to]) => [from, from, to, to]) ?? [xs[0], ...xs, xs.at(-1)!],
      ys: bars?.flatMap(([, , y]) => [0, y, y, 0]) ?? [0, ...ys, 0],
    };
  });
  return { layers, names };
}
