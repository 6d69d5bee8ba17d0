import fc from 'fast-check';
import { parseCsv } from 'sundrykit/data/csv';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';

const linesOf = ({ problems }) => problems.map(({ details }) => details.line);

test('a ragged row keeps its values, and is reported with the line on which it starts', () => {
  const table = parseCsv('a,b\n"x\r\ny",2\n3\n4,5,6\n7,8,\n');
  expect(table.rows).toEqual([
    { a: 'x\r\ny', b: '2' },
    { a: '3', b: '' },
    { a: '4', b: '5', column_3: '6' },
    { a: '7', b: '8' },
  ]);
  expect([table.columns, linesOf(table)]).toEqual([
    ['a', 'b', 'column_3'],
    [4, 5],
  ]);
});

test.each([
  ['"open,2', { a: '"open', b: '2' }],
  ['"Big" Al,2', { a: '"Big" Al', b: '2' }],
  ['"a 5" nail",2', { a: 'a 5" nail', b: '2' }],
  ['"say "hi", then go",2', { a: 'say "hi", then go', b: '2' }],
  ['"open,"2"', { a: '"open', b: '2' }],
])('the broken quote of %s stays on its line', (line, row) => {
  for (const last of ['3,4', '"3",4']) {
    const table = parseCsv(`a,b\n${line}\n${last}\n`);
    expect([table.rows, linesOf(table)]).toEqual([[row, { a: '3', b: '4' }], [2]]);
  }
});

test('strict throws a problem, and onError gets every one', () => {
  const text = `a,b\n1,2\n${'1,2,3\n'.repeat(150)}`;
  expect(() => parseCsv(text, { strict: true })).toThrow(sundryError('ERR_INVALID_CSV', 'line 3'));
  let count = 0;
  const { problems, problemCount } = parseCsv(text, { onError: () => count++ });
  expect([problems.length, problemCount, count]).toEqual([100, 150, 150]);
});

test('a bad byte, a row of totals and a header of figures are reported', () => {
  const bytes = Buffer.concat([Buffer.from('a,b\nÅsa Öberg,Zoë Mü\nK'), Buffer.of(0xe9, 44, 49)]);
  expect(parseCsv(bytes).problems).toMatchObject([
    { code: 'ERR_INVALID_TEXT', details: { line: 3 } },
  ]);
  expect(linesOf(parseCsv('a,b\nx,1\ny,2\nTotal,3\n'))).toEqual([4]);
  expect(linesOf(parseCsv('1.5\n2.5\n'))).toEqual([1]);
  expect(linesOf(parseCsv('1.5\n2.5\n', { header: true }))).toEqual([]);
});

test.each([1, 300])('any header is a key of its own, in %d rows', (count) => {
  const header = ['a', 'a', 'a_2', '', '__proto__', 'constructor', '"}); x("\u2028\\'];
  const line = header.map((name) => `"${name.replaceAll('"', '""')}"`).join();
  const { columns, rows } = parseCsv(`${line}\n${'1,2,3,4,5,6,7\n'.repeat(count)}`);
  expect(columns).toEqual(['a', 'a_3', 'a_2', 'column_4', ...header.slice(4)]);
  expect(Object.entries(rows.at(-1))).toEqual(columns.map((name, i) => [name, `${i + 1}`]));
  expect(Object.getPrototypeOf(rows.at(-1))).toBe(Object.prototype);
});

test.each([
  ['maxCellSize', 'a,b\n1,123456'],
  ['maxCellSize', 'a,b\n1,"123456'],
  ['maxRowSize', 'a,b\n123,456'],
  ['maxColumns', 'a,b\n1,2,3,4,5,6'],
])('%s refuses %j', (option, text) => {
  expect(() => parseCsv(text, { [option]: 5 })).toThrow(
    sundryError('ERR_LIMIT_EXCEEDED', `line 2 is over the limit of 5 (the ${option} option)`),
  );
});

test('short rows under a wide header cannot fill the memory', () => {
  const text = `${Array.from({ length: 500 }, (_, i) => `c${i}`)}\n${'1\n'.repeat(50_000)}`;
  expect(() => parseCsv(text)).toThrow(sundryError('ERR_LIMIT_EXCEEDED', 'maxPadding'));
});

test('an empty file has no columns, and a spreadsheet is no text', () => {
  expect(parseCsv('')).toMatchObject({ columns: [], rows: [], dialect: { delimiter: ',' } });
  const zip = Uint8Array.of(0x50, 0x4b, 3, 4, 20, 0, 0, 0, 8, 0, 1, 2, 0xff, 0, 0, 0, 0);
  expect(() => parseCsv(zip)).toThrow(sundryError('ERR_BINARY_DATA', 'binary'));
});

test('whatever the damage, every letter is in a title, a name or a value', () => {
  const pieces = fc.array(fc.constantFrom(...'XXX,,;""\'\\ \t\n\n\r#'), { maxLength: 60 });
  const count = (text) => text.split('X').length - 1;
  fc.assert(
    fc.property(pieces, (each) => {
      const { titles, columns, rows } = parseCsv(each.join(''));
      const kept = [titles, columns, rows.map((row) => Object.values(row))];
      expect(count(kept.join())).toBe(count(each.join('')));
    }),
    { numRuns: 3000 },
  );
});
