import type { Reply } from '../protocol/reply.js';
import type { TextRow } from '../values/column-types.js';

const NEEDS_QUOTES = /[",\r\n]|^$/;

/** NULL is nothing, so an empty string is quoted. A line of just `\.` would end the data. */
function cell(text: string | null, _: number, row: TextRow): string {
  if (text === null) return '';
  const needsQuotes = NEEDS_QUOTES.test(text) || (row.length === 1 && text === '\\.');
  return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A batch of rows, byte for byte as `COPY … TO STDOUT (FORMAT csv)` writes them. */
export function csvOf({ columns = [], rows }: Reply, withHeader: boolean): Uint8Array[] {
  const lines = (withHeader ? [columns.map(({ name }) => name), ...rows] : rows) as TextRow[];
  let text = '';
  for (const line of lines) text += `${line.map(cell).join(',')}\n`;
  return text ? [Buffer.from(text)] : [];
}
