import { showValue } from '../../../core/checks/check.js';
import { badInput } from '../../../core/errors/common.js';
import type { SundryError } from '../../../core/errors/sundry-error.js';
import type { Bytes } from '../../../core/values/bytes.js';
import { detectEncoding } from '../../../text/encoding/detect.js';
import { parseCsv } from '../../csv/parse.js';
import type { VCard } from '../../vcard/types.js';
import type { ReadContactsOptions } from '../read.js';
import { columnOf, keyOf, type Column } from './columns.js';
import { cardDate, findDateOrder } from './dates.js';
import { RowCard } from './row-to-card.js';

const TELLS_WHO = /^(?:formattedName|givenName|familyName|emails|phones)$/;

const isDated = (column: Column | undefined): boolean =>
  /^(?:birthday|anniversary)$/.test(column?.target ?? '') ||
  (column?.target === 'X-ABDATE' && column.part === 'value');

/** Reads the cards of a table with a header. */
export function readTable(input: string | Bytes, options: ReadContactsOptions): VCard[] {
  const { encoding, maxSize = 256 * 1024 * 1024, onError, onGuess } = options;
  // They are held back, since the problems of a file that is no address book are beside the point.
  const problems: SundryError[] = [];
  const { columns, rows, dialect } = parseCsv(input, {
    encoding,
    maxBytes: maxSize,
    unescapeFormulas: true,
    skipLastRows: 0,
    onError: (error) => problems.push(error),
  });
  if (columns.length === 0) return [];
  const keys = new Set(columns.map(keyOf));
  const meanings = columns.map((name) => columnOf(name, keys));
  if (!meanings.some((column) => TELLS_WHO.test(column?.target ?? ''))) {
    const message = `readContacts: expected BEGIN:VCARD, or a table with a column of names, phones or email addresses, got ${showValue(columns.join(dialect.delimiter))}`;
    throw badInput('ERR_INVALID_CONTACTS', message, { line: dialect.skipLines + 1 });
  }
  if (typeof input !== 'string' && !encoding && !dialect.encoding.startsWith('utf'))
    onGuess?.(detectEncoding(input));

  const dated = columns.filter((_, i) => isDated(meanings[i]));
  const found =
    options.dateOrder ??
    findDateOrder(rows.flatMap((row) => dated.map((name) => row[name]).filter(Boolean)));
  if (typeof found !== 'string') problems.push(found);
  for (const problem of problems) {
    if (!onError) throw problem;
    onError(problem);
  }
  const dateOf = (text: string): string =>
    cardDate(text, typeof found === 'string' ? found : undefined);
  return rows.map((row) => {
    const card = new RowCard(dateOf);
    columns.forEach((name, i) =>
      card.add(name, meanings[i], (row[name] ?? '').trim().replace(/\r\n?/g, '\n')),
    );
    return card.finish();
  });
}
