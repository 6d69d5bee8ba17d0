import type { Reply } from '../protocol/reply.js';
import type { Statement } from '../sql/statement.js';
import type { RowMode } from '../values/column-types.js';
import type { Connection } from './connection.js';
import type { Pool } from './pool.js';

/** A connection that is borrowed from the pool for as long as it has statements under way. */
interface Lane {
  readonly opening: Promise<Connection>;
  connection: Connection | undefined;
  load: number;
}

/** Another connection is opened once each has this many statements under way. */
const LANE_DEPTH = 32;

/** Sends statements without waiting for the replies to those before. Each commits by itself. */
export class Pipeline {
  /** False behind a pooler, which may hand the connection on after the first reply. */
  isUsable = true;
  readonly #pool: Pool;
  readonly #lanes: Lane[] = [];

  constructor(pool: Pool) {
    this.#pool = pool;
  }

  /** Gives nothing where it turns out that the statement cannot be pipelined. */
  async run(statement: Statement, rowMode: RowMode | undefined): Promise<Reply | undefined> {
    const lane = this.#chooseLane();
    lane.load++;
    try {
      const connection = lane.connection ?? (await lane.opening);
      if (!this.isUsable) return undefined;
      return await connection.run(statement, { rowMode, isPipelined: true });
    } finally {
      if (--lane.load === 0) {
        this.#lanes.splice(this.#lanes.indexOf(lane), 1);
        if (lane.connection) await this.#pool.release(lane.connection);
      }
    }
  }

  #chooseLane(): Lane {
    const pool = this.#pool;
    pool.checkIsOpen();
    let best: Lane | undefined;
    for (const lane of this.#lanes) {
      // While others wait for a connection, busy lanes run dry, so that no transaction starves.
      if (lane.connection && (lane.connection.isLost || pool.hasWaiters)) continue;
      if (!best || lane.load < best.load) best = lane;
    }
    return best && (best.load < LANE_DEPTH || !pool.hasFreePlace) ? best : this.#openLane();
  }

  #openLane(): Lane {
    const open = async (): Promise<Connection> => {
      const connection = await this.#pool.acquire(undefined);
      try {
        if (await connection.isBehindPooler()) this.isUsable = false;
      } catch (error) {
        await this.#pool.release(connection);
        throw error;
      }
      return (lane.connection = connection);
    };
    const lane: Lane = { opening: open(), connection: undefined, load: 0 };
    this.#lanes.push(lane);
    return lane;
  }
}
