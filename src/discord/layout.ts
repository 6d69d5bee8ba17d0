import { availableParallelism } from 'node:os';
import { checkCountOrAuto } from '../cluster/settings.js';
import { checkCount, invalidArgument } from '../core/checks/check.js';
import type { Layout } from './shards.js';

/** How a bot's shards are divided. */
export interface ShardOptions {
  /** The bot's shards on all hosts, or -1 for the number that Discord suggests. @defaultValue -1 */
  readonly totalShards?: number;
  /** This manager's clusters, or -1 for one for each core. Never more than its shards. @defaultValue -1 */
  readonly totalClusters?: number;
  /** The shards in a cluster, or -1 to spread them evenly. @defaultValue -1 */
  readonly shardsPerClusters?: number;
  /** The first and last shard that this manager runs. It needs `totalShards`. By default, all. */
  readonly shardRange?: readonly [first: number, last: number];
}

const ACTION = 'ClusterManager';

/** @internal Checks the options, and gives the function that applies them to Discord's suggestion. */
export function planLayout(options: ShardOptions): (suggested: number) => Layout {
  const { totalShards = -1, totalClusters = -1, shardsPerClusters = -1, shardRange } = options;
  checkCountOrAuto(ACTION, { totalShards, totalClusters, shardsPerClusters });
  if (shardRange) checkRange(shardRange, totalShards);

  function layoutOf(suggested: number): Layout {
    const total = totalShards > 0 ? totalShards : suggested;
    const [first, last] = shardRange ?? [0, total - 1];
    const left = Array.from({ length: last - first + 1 }, (_, index) => first + index);
    const wanted = totalClusters > 0 ? totalClusters : availableParallelism();
    if (totalClusters > 0 && shardsPerClusters > 0 && wanted * shardsPerClusters < left.length) {
      const rule = `totalClusters times shardsPerClusters must hold ${left.length} shards`;
      throw invalidArgument(ACTION, rule, wanted * shardsPerClusters);
    }
    const clusters: number[][] = [];
    while (left.length) {
      const even = Math.ceil(left.length / (wanted - clusters.length));
      clusters.push(left.splice(0, shardsPerClusters > 0 ? shardsPerClusters : even));
    }
    return { totalShards: total, clusters };
  }

  if (totalShards > 0) layoutOf(totalShards);
  return layoutOf;
}

function checkRange(range: readonly [number, number], totalShards: number): void {
  if (totalShards < 0) {
    const rule = 'shardRange needs a totalShards that all hosts agree on';
    throw invalidArgument(ACTION, rule, totalShards);
  }
  const { 0: first, 1: last } = range;
  checkCount(ACTION, { 'shardRange[0]': first, 'shardRange[1]': last });
  if (range.length !== 2 || first > last || last >= totalShards) {
    const rule = `shardRange must be [first, last] within 0 to ${totalShards - 1}`;
    throw invalidArgument(ACTION, rule, String(range));
  }
}
