// What a chart draws, in the units of its data, and the markup for it.
import { element, pixels } from './svg.js';

export interface Mark {
  /** `curve` and `bars` are outlines that are filled down to 0. A `box` is closed in itself. */
  readonly kind: 'curve' | 'bars' | 'box' | 'line' | 'fit' | 'dots';
  readonly xs: readonly number[];
  readonly ys: readonly number[];
  /** How strongly an outline is filled. */
  readonly opacity?: number;
}

export interface Scales {
  toX(x: number): number;
  toY(y: number): number;
}

export function drawMark(
  { kind, xs, ys, opacity }: Mark,
  color: string,
  { toX, toY }: Scales,
): string {
  const places = xs.map((x, i) => `${pixels(toX(x))},${pixels(toY(ys[i]))}`);
  if (kind === 'dots') {
    // The more there are, the smaller and fainter, so that a crowd still shows where it is densest.
    const size = xs.length > 2000 ? 3 : 6;
    const dots = xs.map((x, i) => element('circle', { cx: toX(x), cy: toY(ys[i]), r: size / 2 }));
    return element(
      'g',
      { fill: color, 'fill-opacity': xs.length > 200 ? 0.35 : 0.7 },
      dots.join(''),
    );
  }
  return element('polyline', {
    points: places.join(' '),
    fill: opacity ? color : 'none',
    'fill-opacity': opacity,
    stroke: color,
    'stroke-width': kind === 'bars' ? 0.7 : kind === 'box' ? 1.2 : 2,
    'stroke-dasharray': kind === 'fit' ? '7 4' : undefined,
  });
}
