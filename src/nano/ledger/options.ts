import type { AbortOptions } from '../../core/async/lifecycle.js';
import type { HttpOptions } from '../../network/http/options.js';
import type { NanoConfig } from '../config.js';
import type { Transfer } from '../plan/planner.js';

/** How to reach a node. */
export interface NanoNodeOptions
  extends AbortOptions, Pick<HttpOptions, 'fetch' | 'headers' | 'timeout'> {
  /** Keys of nanoise's config.json, `rpcUrl` among them. */
  readonly config?: Partial<NanoConfig>;
}

/** Something that a live run has done or met. */
export type NanoEvent =
  | { readonly type: 'waiting'; readonly delay: number }
  | ({ readonly type: 'sending'; readonly hash: string } & Transfer)
  | {
      readonly type: 'receiving';
      readonly hash: string;
      readonly to: number;
      readonly amount: bigint;
    }
  | { readonly type: 'confirmed' | 'dropped'; readonly hash: string }
  | { readonly type: 'retrying'; readonly error: unknown };

/** Options for what can move money. */
export interface LiveOptions extends NanoNodeOptions {
  /** Without it, nothing is signed or sent: the result is what would be done. @defaultValue false */
  readonly live?: boolean;
  /** The least time between two sends, which holds across restarts. @defaultValue 10000 */
  readonly minInterval?: number;
  /**
   * The least raw of a send from outside the wallet that is worth the work to receive it. In a run it
   * is 10^24 by default, or a thousandth of the target if that is less. In a sweep it is 0.
   */
  readonly minReceive?: bigint;
  /** The wait between looks at a block, and the first after a failure. @defaultValue 1000 */
  readonly pollInterval?: number;
  /** How long a block may stay unconfirmed before that counts as a failure. @defaultValue 120000 */
  readonly confirmTimeout?: number;
  /** How many failures in a row end the run. @defaultValue 10 */
  readonly attempts?: number;
  /** Finds work for a root. By default the node does. */
  readonly work?: (root: string, threshold: string, options: AbortOptions) => Promise<string>;
  /** Hears of each step. */
  readonly onEvent?: (event: NanoEvent) => void;
}
