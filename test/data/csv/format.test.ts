import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { formatCsv, formatCsvStream, parseCsv } from 'sundrykit/data/csv';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';

async function joined(pieces) {
  let text = '';
  for await (const piece of pieces) text += piece;
  return text;
}

const ROW = { city: 'Köln, "Süd"', sum: -1234.5, paid: true, at: new Date('2024-03-09T10:00Z') };

test('rows are written as RFC 4180 has them, with every key', () => {
  expect(formatCsv([ROW, { sum: 2n, tags: ['a'], at: new Date('2024-03-09'), paid: null }])).toBe(
    'city,sum,paid,at,tags\r\n"Köln, ""Süd""",-1234.5,true,2024-03-09T10:00:00.000Z,\r\n,2,,2024-03-09,"[""a""]"\r\n',
  );
  expect(formatCsv([[1, 'a\nb']], { lineEnd: '\n' })).toBe('1,"a\nb"\n');
  expect(formatCsv([], { columns: ['a', 'b'] })).toBe('a,b\r\n');
  expect(formatCsv([{ a: 1 }], { columns: ['constructor', 'a'], header: false })).toBe(',1\r\n');
});

test.each([
  ['de-DE', '"Köln, ""Süd""";-1234,5;TRUE;2024-03-09 10:00:00'],
  ['de-CH', '"Köln, ""Süd""";-1234.5;TRUE;2024-03-09 10:00:00'],
  ['en-US', '"Köln, ""Süd""",-1234.5,TRUE,2024-03-09 10:00:00'],
])('for Excel in %s', (locale, line) => {
  expect(formatCsv([ROW], { locale, header: false })).toBe(`\ufeff${line}\r\n`);
  expect(parseCsv(formatCsv([ROW], { locale }), { inferTypes: true }).rows).toEqual([ROW]);
});

test.each(['=1+1', '+1 202 555 0100', '-2+3', '@SUM(A1)', '\t=1', ' =1', '＝1', "'=1"])(
  '%j stays text, in a cell or a header',
  (text) => {
    const rows = [{ [text]: text }];
    expect(parse(formatCsv(rows))).toEqual([[`'${text}`], [`'${text}`]]);
    expect(parse(formatCsv(rows, { escapeFormulas: false }))).toEqual([[text], [text]]);
  },
);

test('a negative number is no formula', () => {
  expect(formatCsv([['-5', '-1.5e3', '-', -5]])).toBe('-5,-1.5e3,-,-5\r\n');
});

const cell = fc
  .array(fc.constantFrom(...'ab1é😀,;|\t"\'\\ \n\r=-#'), { maxLength: 6 })
  .map((pieces) => pieces.join(''));
const tables = fc.integer({ min: 1, max: 4 }).chain((width) => {
  const row = fc.record(
    Object.fromEntries(['w', 'x', 'y', 'z'].slice(-width).map((key) => [key, cell])),
    { noNullPrototype: true },
  );
  return fc.array(row, { minLength: 1, maxLength: 6 });
});

test('csv-parse reads back any text, and so do we without being told the dialect', async () => {
  await fc.assert(
    fc.asyncProperty(tables, fc.constantFrom(',', ';', '\t'), async (rows, delimiter) => {
      const plain = formatCsv(rows, { delimiter, escapeFormulas: false });
      expect(parse(plain, { delimiter, columns: true })).toEqual(rows);
      const text = formatCsv(rows, { delimiter });
      expect(await joined(formatCsvStream(rows, { delimiter }))).toBe(text);
      const back = parseCsv(text, { unescapeFormulas: true, keepEmptyRows: true });
      expect([back.rows, back.problems]).toEqual([rows, []]);
    }),
    { numRuns: 1500 },
  );
});

test('a stream is lazy, closes its source, and drops no key', async () => {
  let isClosed = false;
  async function* endless() {
    try {
      for (let id = 0; ; id++) yield { id };
    } finally {
      isClosed = true;
    }
  }
  for await (const piece of formatCsvStream(endless())) {
    expect(piece).toMatch(/^id\r\n0\r\n1\r\n/);
    break;
  }
  expect(isClosed).toBe(true);
  await expect(joined(formatCsvStream([{ a: 1 }, { b: 2 }]))).rejects.toThrow(
    sundryError('ERR_INVALID_ARGUMENT', 'row 2: a key that the first row lacks'),
  );
});

test.each([
  ['a,b', {}, 'rows must be a list'],
  [[1], {}, 'row 1'],
  [[new Map([['a', 1]])], {}, 'row 1'],
  [[{ a: new Date(NaN) }], {}, 'column "a"'],
  [[{ a: new Set() }], {}, 'column "a"'],
  [[], { locale: 'de_DE' }, 'locale'],
  [[], { newline: '\n' }, 'lineEnd'],
])('%j with %j is refused', (rows, options, message) => {
  expect(() => formatCsv(rows, options)).toThrow(sundryError('ERR_INVALID_ARGUMENT', message));
});
