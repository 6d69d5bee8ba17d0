import { invalidArgument } from '../core/checks/check.js';
import type { StandardIssue, StandardSchema } from '../core/checks/standard-schema.js';
import { SundryError } from '../core/errors/sundry-error.js';
import { withHidden } from './errors.js';

export function checkSchema(action: string, schema: StandardSchema | undefined): void {
  if (schema === undefined || typeof schema?.['~standard']?.validate === 'function') return;
  throw invalidArgument(action, 'schema must follow Standard Schema', schema);
}

const pathOf = ({ path = [] }: StandardIssue): string =>
  Array.from(path, (part) => String(typeof part === 'object' ? part.key : part)).join('.');

/** A validator's messages may quote the values, so only the paths are shown. */
function invalidRow(row: number, issues: readonly StandardIssue[]): SundryError {
  const paths = [...new Set(issues.map(pathOf))].filter(Boolean);
  const where = paths.length > 0 ? ` at ${paths.join(', ')}` : '';
  const message = `query: rows[${row}] does not fit the schema${where}; the error's issues say why`;
  const details = { row, paths };
  const error = new SundryError('ERR_INVALID_ROW', message, { status: 'INTERNAL', details });
  return withHidden(error, { issues });
}

/** Gives what the schema makes of each row. `offset` counts the rows before these. */
export async function checkRows(
  rows: readonly unknown[],
  schema: StandardSchema,
  offset = 0,
): Promise<unknown[]> {
  const checked: unknown[] = [];
  for (const row of rows) {
    const outcome = schema['~standard'].validate(row);
    const result = 'then' in outcome ? await outcome : outcome;
    if (result.issues) throw invalidRow(offset + checked.length, result.issues);
    checked.push(result.value);
  }
  return checked;
}
