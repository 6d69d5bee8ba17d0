import { invalidArgument } from '../../../core/checks/check.js';
import { getOwn } from '../../../core/values/record.js';
import type { TextRow } from '../read/columns.js';
import type { Problems } from '../read/problems.js';
import type { Batch } from '../read/row-builder.js';
import type { Settings } from '../read/settings.js';
import type { CsvColumnType, CsvTypeName, CsvValue } from '../types.js';
import { expectedTypes, schemaProblem, validateWithBlanks, type Steps } from './schema.js';
import { missingTest } from './spellings.js';
import { TypedColumn } from './typed-column.js';

/** Gives rows of text their types. It holds rows back until it has seen enough to settle them. */
export class RowConverter {
  /** The columns that are not text, once they are settled. */
  columns: TypedColumn[] | undefined;
  private readonly held: Batch = { rows: [], lines: [] };
  private readonly isMissing: (text: string) => boolean;
  private readonly values: (CsvValue | undefined)[] = [];

  constructor(
    private readonly settings: Settings,
    private readonly problems: Problems,
    private readonly sampleRows: number,
  ) {
    this.isMissing = missingTest(settings);
  }

  /** Adds to `output` the rows that are ready. */
  *convert(
    batch: Batch,
    { names, isLast, output }: { names: readonly string[]; isLast: boolean; output: unknown[] },
  ): Steps<void> {
    if (!this.columns) {
      for (const row of batch.rows) this.held.rows.push(row);
      for (const line of batch.lines) this.held.lines.push(line);
      if (!isLast && this.held.rows.length <= this.sampleRows) return;
      batch = { rows: this.held.rows.splice(0), lines: this.held.lines.splice(0) };
      yield* this.settle(batch, names);
    }
    const { settings } = this;
    for (let i = 0; i < batch.rows.length; i++) {
      const [text, line] = [batch.rows[i], batch.lines[i]];
      const row = this.convertRow(text, line);
      if (!row) continue;
      if (!settings.schema) {
        output.push(row);
        continue;
      }
      const blanks = Object.keys(row).filter((name) => row[name] === null || row[name] === '');
      const result = yield* validateWithBlanks(settings, row, blanks);
      if (result.issues) this.problems.refuse(schemaProblem(result.issues, text, line));
      else output.push(result.value);
    }
  }

  private *settle({ rows, lines }: Batch, names: readonly string[]): Steps<void> {
    const { settings, problems } = this;
    const { action, types = {}, inferTypes, schema } = settings;
    const unknown = Object.keys(types).find((name) => !names.includes(name));
    if (unknown !== undefined && names.length > 0) {
      const known = names.slice(0, 30).join(', ');
      throw invalidArgument(action, `types must name columns of the file (${known})`, unknown);
    }
    const sample = rows.slice(0, this.sampleRows);
    const expected: Map<string, CsvTypeName> | undefined =
      schema && !inferTypes ? yield* expectedTypes(settings, sample) : undefined;
    const columns = names.flatMap((name) => {
      const type =
        getOwn(types, name) ?? expected?.get(name) ?? (inferTypes ? undefined : 'string');
      const given: Partial<CsvColumnType> = typeof type === 'object' ? type : { type };
      return given.type === 'string' ? [] : new TypedColumn(name, given, { settings, problems });
    });
    for (const column of columns) {
      for (let i = 0; i < sample.length && !column.isText; i++) {
        const text = sample[i][column.name]?.trim() ?? '';
        if (!this.isMissing(text)) column.observe(text, lines[i]);
      }
      column.settle(sample.length === rows.length);
    }
    this.columns = columns.filter(({ isText }) => !isText);
  }

  private convertRow(text: TextRow, line: number): Record<string, CsvValue> | undefined {
    const { values } = this;
    const columns = this.columns!;
    for (let i = 0; i < columns.length; i++) {
      const cell = text[columns[i].name]?.trim() ?? '';
      values[i] = this.isMissing(cell) ? null : columns[i].read(cell, line);
      if (values[i] !== undefined) continue;
      const problem = columns[i].misfit({ text: cell, line });
      this.problems.refuse({ ...problem, details: { ...problem.details, row: text } });
      return undefined;
    }
    // A schema's error quotes the text, so then it is not overwritten.
    const row: Record<string, CsvValue> = this.settings.schema ? { ...text } : text;
    for (let i = 0; i < columns.length; i++) row[columns[i].name] = values[i] as CsvValue;
    return row;
  }
}
