import type { Distribution } from '../distributions/distribution.js';
import { evenSteps, type Point } from '../grid.js';
import type { Bin } from '../summary/histogram.js';

const POINTS = 256;

/** Where to draw: nearly all of the distribution, but of a heavy tail only the start. */
function rangeOf({ quantile }: Distribution<number | undefined>): [number, number] {
  const [q1, q3] = [quantile(0.25), quantile(0.75)];
  const reach = 5 * Math.max(q3 - q1, Number.isInteger(q1) && q1 === q3 ? 1 : 0);
  const [low, high] = [
    Math.max(quantile(0.0005), q1 - reach),
    Math.min(quantile(0.9995), q3 + reach),
  ];
  const margin = (high - low) / 20;
  return [
    low - quantile(0) <= margin ? quantile(0) : low,
    quantile(1) - high <= margin ? quantile(1) : high,
  ];
}

/** A continuous distribution as points, or a discrete one as a bar for each value. */
export function outlineOf(law: Distribution<number | undefined>): Point[] | Bin[] {
  const [low, high] = rangeOf(law);
  if (law.isDiscrete) {
    const width = Math.ceil((high - low + 1) / POINTS);
    return Array.from({ length: Math.ceil((high - low + 1) / width) }, (_, i) => {
      const first = low + i * width;
      const count = law.cdf(first + width - 1) - law.cdf(first - 1);
      return { from: first - 0.5, to: first + width - 0.5, count, density: count / width };
    });
  }
  // A density can be infinite at an end, which cannot be drawn.
  return evenSteps(low, high, POINTS)
    .map((x) => ({ x, y: law.pdf(x) }))
    .filter(({ y }) => y < Infinity);
}
