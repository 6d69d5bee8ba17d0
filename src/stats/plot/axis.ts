import { checkFinite } from '../../core/checks/check.js';

/** A range, and round numbers within it. */
export interface Axis {
  readonly min: number;
  readonly max: number;
  readonly ticks: readonly { value: number; text: string }[];
}

/** An axis with up to about `count` ticks. With `widen`, it grows to end on ticks. */
export function axisFor(
  min: number,
  max: number,
  { count = 5, widen = false }: { count?: number; widen?: boolean },
): Axis {
  // A range that doubles can hardly tell from a point is drawn as that point.
  if (max - min <= Math.abs(max) * 1e-14 + 1e-300) max = min + (Math.abs(min) || 1);
  checkFinite('plotSvg', { 'the range': max - min });
  const [digits, exponent] = ((max - min) / count).toExponential().split('e').map(Number);
  const multiple = [1, 2, 5, 10].find((factor) => factor * 1.2 >= digits)!;
  // Through text, so that 3 tenths is 0.3.
  const valueOf = (index: number): number => Number(`${index * multiple}e${exponent}`);
  const first = widen ? Math.floor(min / valueOf(1)) : Math.ceil(min / valueOf(1));
  const last = widen ? Math.ceil(max / valueOf(1)) : Math.floor(max / valueOf(1));
  const ticks = Array.from({ length: last - first + 1 }, (_, i) => {
    const value = valueOf(first + i);
    return {
      value,
      text: value && (exponent > 5 || exponent < -5) ? value.toExponential() : `${value}`,
    };
  });
  return widen ? { min: valueOf(first), max: valueOf(last), ticks } : { min, max, ticks };
}
