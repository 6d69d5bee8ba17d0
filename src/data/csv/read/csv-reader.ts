import type { Bytes } from '../../../core/values/bytes.js';
import type { CsvInfo } from '../types.js';
import { RowConverter } from '../values/row-converter.js';
import type { Steps } from '../values/schema.js';
import { Problems } from './problems.js';
import type { Settings } from './settings.js';
import { TableReader } from './table-reader.js';

/** The whole way from chunks to rows, which a text and a stream share. */
export class CsvReader {
  private readonly problems: Problems;
  private readonly table: TableReader;
  private readonly converter: RowConverter | undefined;
  private ready: unknown[] = [];

  constructor(settings: Settings, limits: { sampleRows: number; defaultMaxBytes?: number }) {
    this.problems = new Problems(settings);
    this.table = new TableReader(settings, this.problems, limits.defaultMaxBytes);
    if (settings.inferTypes || settings.types || settings.schema) {
      this.converter = new RowConverter(settings, this.problems, limits.sampleRows);
    }
  }

  get info(): CsvInfo {
    const { table, problems, converter } = this;
    const columns = [...(table.builder.columns?.names ?? [])];
    const types = Object.fromEntries([
      ...columns.map((name) => [name, { type: 'string' }] as const),
      ...(converter?.columns ?? []).map(({ name, type }) => [name, type] as const),
    ]);
    const { dialect, titles } = table;
    return {
      columns,
      dialect,
      titles,
      types,
      problems: problems.listed,
      problemCount: problems.count,
    };
  }

  *read(chunk: string | Bytes, isLast: boolean): Steps<void> {
    const { table, converter } = this;
    // In two steps, the decoder does not have to join a long text to its last bytes.
    table.read(chunk, false);
    if (isLast) table.read(new Uint8Array(), true);
    if (!converter) return;
    const { columns } = table.builder;
    const names = columns?.names.slice(0, columns.width) ?? [];
    yield* converter.convert(table.builder.take(), { names, isLast, output: this.ready });
  }

  /** The rows that are ready. After a failure, they are rows that came before it. */
  take(): unknown[] {
    if (!this.converter) return this.table.builder.take().rows;
    const { ready } = this;
    this.ready = [];
    return ready;
  }
}
