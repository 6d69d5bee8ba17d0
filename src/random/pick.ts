import { checkLimit, checkProbability, invalidArgument, showValue } from '../core/checks/check.js';
import type { RngOptions } from '../core/rng/types.js';
import { readItems, type Items } from './items.js';
import { readRng } from './options.js';
import { drawDistinct } from './shuffle.js';
import { splitWeights, type WeightKey, type Weights } from './weights.js';

/** Options for {@link pickCluster}. */
export interface PickClusterOptions extends RngOptions {
  /** The most items in a cluster. By default, all of them. */
  readonly max?: number;
  /** The chance that anything is picked. @defaultValue 1 */
  readonly probability?: number;
}

/** Picks one item, each as likely as any other. */
export function pick<T>(items: Items<T>, options: RngOptions = {}): T {
  const rng = readRng('pick', options);
  const list = readItems('pick', items);
  if (list.length === 0) throw invalidArgument('pick', 'needs at least 1 item', 0);
  return list[rng.int(0, list.length - 1)];
}

/** Keeps each item with the same probability, in order. */
export function pickEach<T>(items: Items<T>, probability: number, options: RngOptions = {}): T[] {
  const rng = readRng('pickEach', options);
  checkProbability('pickEach', { probability });
  return Array.from(readItems('pickEach', items)).filter(() => rng.float() < probability);
}

/** Keeps each key with its own probability, in order. */
export function pickEachByChance<W extends Weights>(
  chanceByKey: W,
  options: RngOptions = {},
): WeightKey<W>[] {
  const rng = readRng('pickEachByChance', options);
  const [keys, chances] = splitWeights('pickEachByChance', chanceByKey);
  keys.forEach((key, i) => checkProbability('pickEachByChance', { [showValue(key)]: chances[i] }));
  return keys.filter((_, i) => rng.float() < chances[i]);
}

/** Picks nothing, or with `probability` from 1 to `max` different items, each count as likely. */
export function pickCluster<T>(items: Items<T>, options: PickClusterOptions = {}): T[] {
  const rng = readRng('pickCluster', options);
  const { max = Infinity, probability = 1 } = options;
  checkLimit('pickCluster', { max });
  checkProbability('pickCluster', { probability });
  const list = readItems('pickCluster', items);
  if (list.length === 0 || rng.float() >= probability) return [];
  return drawDistinct(list, rng.int(1, Math.min(max, list.length)), rng);
}
