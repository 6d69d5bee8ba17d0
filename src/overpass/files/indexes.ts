import Flatbush from 'flatbush';
import { append } from '../../core/values/lists.js';
import { regionOf } from '../filter/compile.js';
import type { FilterCondition, FilterStatement, OsmFilter } from '../filter/tree.js';
import type { Region } from '../geometry/region.js';
import { extentOf } from '../geometry/shape.js';
import { TYPES } from '../model/element.js';
import type { Table } from './table.js';

/** Testing this many rows is quicker than a search of the tree. */
const FEW = 64;

/** Narrows a query to the rows that may match it. The filter itself still tests each. */
export class Indexes {
  readonly #table: Table;
  readonly #byKey = new Map<string, number[]>();
  /** Made for a key when it is first compared, since most keys never are. */
  readonly #byValue = new Map<string, Map<string, number[]>>();
  readonly #tree: Flatbush | undefined;
  /** The row of each item of the tree. */
  readonly #placed: Uint32Array;

  constructor(table: Table) {
    const { rows, lookup } = table;
    this.#table = table;
    const placed: number[] = [];
    rows.forEach((element, row) => {
      for (const key in element.tags) append(this.#byKey, key, row);
      if (element.lat !== undefined || extentOf(element, lookup)) placed.push(row);
    });
    this.#placed = new Uint32Array(placed);
    if (!placed.length) return;
    this.#tree = new Flatbush(placed.length);
    for (const row of placed) {
      const { west, south, east, north } = extentOf(rows[row], lookup)!;
      this.#tree.add(west, south, east, north);
    }
    this.#tree.finish();
  }

  /** Rows in order, or undefined if no index helps. */
  candidates({ statements }: OsmFilter, region: Region | undefined): Uint32Array | undefined {
    const lists = statements.map((statement) => this.#narrowest(statement, region));
    if (lists.includes(undefined)) return undefined;
    const rows = new Uint32Array(([] as number[]).concat(...(lists as number[][]))).sort();
    return rows.filter((row, i) => row !== rows[i - 1]);
  }

  #narrowest({ conditions }: FilterStatement, bounds: Region | undefined): number[] | undefined {
    let best: number[] | undefined;
    const consider = (rows: number[] | undefined): void => {
      if (rows && (!best || rows.length < best.length)) best = rows;
    };
    for (const condition of conditions) consider(this.#rowsFor(condition));
    for (const region of [bounds, ...conditions.map(regionOf)]) {
      if (region && !(best && best.length <= FEW)) consider(this.#rowsIn(region));
    }
    return best;
  }

  #rowsIn({ boxes }: Region): number[] {
    return boxes
      .flatMap(({ west, south, east, north }) => this.#tree?.search(west, south, east, north) ?? [])
      .map((item) => this.#placed[item]);
  }

  #rowsFor(condition: FilterCondition): number[] | undefined {
    switch (condition.kind) {
      case 'id':
        return condition.ids.flatMap((id) =>
          TYPES.flatMap((type) => this.#table.rowOf(type, id) ?? []),
        );
      case 'has':
      case 'regex':
        return condition.negated ? undefined : (this.#byKey.get(condition.key) ?? []);
      case 'tag':
        if (condition.operator === '=')
          return this.#valuesOf(condition.key)?.get(condition.value) ?? [];
        return condition.operator === '!=' ? undefined : (this.#byKey.get(condition.key) ?? []);
      default:
        return undefined;
    }
  }

  #valuesOf(key: string): Map<string, number[]> | undefined {
    const rows = this.#byKey.get(key);
    if (rows && !this.#byValue.has(key)) {
      const values = new Map<string, number[]>();
      for (const row of rows) append(values, this.#table.rows[row].tags![key], row);
      this.#byValue.set(key, values);
    }
    return this.#byValue.get(key);
  }
}
