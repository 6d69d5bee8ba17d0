import { invalidArgument } from '../../core/checks/check.js';
import { isMap } from '../../core/values/kind.js';
import { isPlainObject } from '../../core/values/record.js';
import { splitWeights } from '../../random/weights.js';
import type { Categorical } from '../categorical/categorical.js';
import type { Category } from '../categorical/read-categories.js';
import type { Distribution } from '../distributions/distribution.js';
import type { Point } from '../grid.js';
import { readNumbers } from '../numbers.js';
import type { Bin } from '../summary/histogram.js';
import { outlineOf } from './curve.js';

/** What can be drawn: a density, a distribution, points, a histogram, a `Categorical`, or numbers by category. */
export type Plottable =
  | { readonly points: readonly Point[] }
  | Distribution<number | undefined>
  | readonly Point[]
  | readonly Bin[]
  | Categorical<Category>
  | ReadonlyMap<string | number, number>
  | Readonly<Record<string, number>>;

/** Checked heights, with the places of a curve, the bins of a histogram or names of categories. */
export interface Shape {
  readonly ys: number[];
  readonly xs?: number[];
  readonly bins?: readonly Bin[];
  readonly names?: string[];
  /** Whether the heights are those of a distribution, and so add up to 1. */
  readonly isLaw?: boolean;
}

export function readShape(action: string, input: Plottable): Shape {
  const checked = (values: number[]): number[] => readNumbers(action, values).values as number[];
  const { points, prob, survival } = Object(input);
  if (typeof survival === 'function') {
    return { ...readShape(action, outlineOf(input as Distribution)), isLaw: true };
  }
  const data = Array.isArray(points) ? points : input;
  if (Array.isArray(data)) {
    const column = (key: string): number[] => checked(data.map((row) => row?.[key]));
    if (data[0]?.from === undefined) return { xs: column('x'), ys: column('y') };
    column('density');
    return { bins: data, xs: [...column('from'), ...column('to')], ys: column('count') };
  }
  const byName =
    typeof prob === 'function'
      ? new Map((data as Categorical).map((name, p) => [name, p] as const))
      : data;
  if (!(isMap(byName) || isPlainObject(byName))) {
    throw invalidArgument(action, 'expected a density, points, bins or categories', input);
  }
  const [names, ys] = splitWeights(action, byName as Map<unknown, number>);
  return { names: names.map(String), ys: checked(ys) };
}
