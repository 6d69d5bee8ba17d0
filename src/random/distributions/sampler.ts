import { invalidArgument } from '../../core/checks/check.js';
import type { NumberSampler, Sampler } from './types.js';

/**
 * Gives a sampler its `fill`. `fillQuickly` is a quicker way to the same values, where there is one.
 * It starts at an index, and gives that of the first value which it cannot draw.
 */
export function withFill(
  draw: Sampler,
  fillQuickly?: (array: Float64Array, from: number) => number,
): NumberSampler {
  const sampler = draw as NumberSampler;
  sampler.fill = (array) => {
    if (!array?.fill) throw invalidArgument('fill', 'expected a typed array', array);
    const type = (array as Float64Array)[Symbol.toStringTag] as string | undefined;
    for (let i = 0; i < array.length; i++) {
      if (fillQuickly && type === 'Float64Array') i = fillQuickly(array as Float64Array, i);
      if (i < array.length) {
        const value = (array[i] = draw());
        // An array of integers would cut a fraction off, or wrap around, without a word.
        if (type !== 'Float32Array' && array[i] !== value)
          throw invalidArgument('fill', `expected a ${type} value`, value);
      }
    }
    return array;
  };
  return sampler;
}
