import { Datatype } from 'sundrykit/data';
import { parseCsv, parseCsvStream } from 'sundrykit/data/csv';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { sundryError } from '../../support/errors.js';

const sheet = (values) => `id;x\n${values.map((value, i) => `r${i};${value}\n`).join('')}`;
const column = (values, options = { inferTypes: true }) =>
  parseCsv(sheet(values), options).rows.map(({ x }) => x);
const dates = (...texts) => texts.map((text) => new Date(text));

// prettier-ignore
test.each([
  [['1', '-2.5', '1e3', '.5', '+3', '', 'N/A'], [1, -2.5, 1000, 0.5, 3, null, null]],
  [['1.234', '2,5'], [1234, 2.5]],
  [['1.234', '2.5'], [1.234, 2.5]],
  [['1,234', '1,234,567'], [1234, 1234567]],
  [['0,125', '1,234'], [0.125, 1.234]],
  [['1\u202f234,5', '2 000'], [1234.5, 2000]],
  [["1'234.50", '12,34,567'], [1234.5, 1234567]],
  [['(12.5)', '7-', '−3', '１２'], [-12.5, -7, -3, 12]],
  [['$1,200.50', '-$3', '0'], [1200.5, -3, 0]],
  [['TRUE', 'false', ''], [true, false, null]],
  [['01/02/2024', '13/02/2024'], dates('2024-02-01', '2024-02-13')],
  [['01/02/2024', '2/13/24 1:05 PM'], dates('2024-01-02', '2024-02-13T13:05Z')],
  [['01.02.2024', '03.04.71'], dates('2024-02-01', '1971-04-03')],
  [['01/01/2024', '2024/3/9'], dates('2024-01-01', '2024-03-09')],
  [['2024-03-09T12:00:00.5+02:00', '9 Mar 2024', 'March 9, 2024', '9. März 2024', '2024年3月9日'],
    dates('2024-03-09T10:00:00.500Z', ...new Array(4).fill('2024-03-09'))],
])('%j is inferred', (values, expected) => {
  expect(column(values)).toEqual(expected);
});

test.each([
  [['10001', '01234']],
  [['1', '4111111111111111']],
  [['+4917012345678', '+4917087654321']],
  [['192.168.100.200', '10.100.100.100']],
  [['1.2.10', '1.2.11']],
  [['1,5', '2.5']],
  [['NO', 'NA']],
  [['$5', '€12']],
  [['5', '12%']],
  [['INV 1001']],
  [['2024-02-30']],
  [['1e999']],
  [['', '']],
])('%j stays text', (values) => {
  expect(column(values)).toEqual(values);
});

test.each([
  [['1.234', '5'], 'decimal', ',', [1234, 5]],
  [['1,234', '5'], 'decimal', ',', [1.234, 5]],
  [['01/02/2024'], 'dateOrder', 'mdy', dates('2024-01-02')],
  [['01/02/03'], 'dateOrder', 'ymd', dates('2001-02-03')],
])('%j is ambiguous until %s is given', (values, option, choice, expected) => {
  expect(() => column(values)).toThrow(sundryError('ERR_AMBIGUOUS_COLUMN', `${option}: `));
  expect(() => column(values)).toThrow('column "x"');
  expect(column(values, { inferTypes: true, [option]: choice })).toEqual(expected);
  expect(column(values, { inferTypes: true, types: { x: 'string' } })).toEqual(values);
});

test('each column is settled by itself, and says how', () => {
  const { types } = parseCsv('a;b;c;d;e\n1,5;1.5;1;13/01/2024;x', { inferTypes: true });
  expect(types).toEqual({
    a: { type: 'number', decimal: ',' },
    b: { type: 'number', decimal: '.' },
    c: { type: 'number' },
    d: { type: 'date', dateOrder: 'dmy' },
    e: { type: 'string' },
  });
});

test('a column that one value keeps as text says which', () => {
  const { problems } = parseCsv(sheet(['1', '#DIV/0!', '3']), { inferTypes: true });
  expect(problems).toMatchObject([{ details: { line: 3, column: 'x' } }]);
});

test('a column that is asked for may have zeros, one currency, or percent signs', () => {
  const types = { x: 'number' };
  expect(column(['007', '1.234,50 €', '-3 €'], { types })).toEqual([7, 1234.5, -3]);
  expect(column(['($1,200.00)', '-$5'], { types })).toEqual([-1200, -5]);
  expect(column(['12,5 %', '7%'], { types })).toEqual([0.125, 0.07]);
  expect(column(['45366,5', '20240315'], { types: { x: 'date' } })).toEqual(
    dates('2024-03-15T12:00Z', '2024-03-15'),
  );
  expect(column(['yes', '0'], { types: { x: 'boolean' } })).toEqual([true, false]);
  expect(column(['1.234'], { types: { x: { type: 'number', decimal: '.' } } })).toEqual([1.234]);
  for (const values of [
    ['$5', '€5'],
    ['1', 'ca. 2'],
    ['1', '9007199254740993'],
    ['1.5', '2,5', '3.5'],
  ]) {
    expect(() => column(values, { types })).toThrow(/^parseCsv: line [23]: column "x"/);
  }
});

test('with onError, a value that does not fit costs its row, which the error has', () => {
  const errors = [];
  const options = { types: { x: 'number' }, onError: (error) => errors.push(error) };
  expect(column(['1,5', 'none', '2'], options)).toEqual([1.5, 2]);
  expect(errors).toMatchObject([
    { code: 'ERR_INVALID_VALUE', details: { line: 3, row: { id: 'r1', x: 'none' } } },
  ]);
});

const GERMAN =
  'zip;count;price;day;paid;note\n01067;1.200;1.234,5;01.02.2024;ja;\n10115;3,0;;13.02.2024;nein;7\n';
const FIRST = { zip: '01067', count: 1200, price: 1234.5, day: new Date('2024-02-01'), paid: true };

test.each([
  ['plain', z.number(), z.date()],
  ['converting', z.coerce.number(), z.coerce.date()],
])('a %s schema gets the columns as it expects them', (_, number, day) => {
  const schema = z.object({
    zip: z.string(),
    count: number.int(),
    price: number.nullable(),
    day,
    paid: z.boolean(),
    note: z.string().min(1).optional(),
  });
  expect(parseCsv(GERMAN, { schema }).rows).toEqual([
    FIRST,
    { zip: '10115', count: 3, price: null, day: new Date('2024-02-13'), paid: false, note: '7' },
  ]);
});

test('a Datatype is a schema', () => {
  const properties = [
    { n: 'zip', t: 'string' },
    { n: 'count', t: 'uInt16' },
    { n: 'price', t: 'number', optional: true },
    { n: 'day', t: 'date' },
    { n: 'paid', t: 'boolean' },
  ];
  const schema = new Datatype({ t: 'object', properties });
  expect(parseCsv(GERMAN, { schema }).rows[0]).toMatchObject(FIRST);
});

test('a schema does not hide an ambiguous column, nor make 0 of a blank', () => {
  const schema = z.object({ x: z.coerce.number() });
  expect(() => column(['1.234'], { schema })).toThrow(sundryError('ERR_AMBIGUOUS_COLUMN', '"x"'));
  expect(() => column(['1', ''], { schema })).toThrow(sundryError('ERR_INVALID_VALUE', 'line 3'));
  const own = z.object({ x: z.string().transform((text) => text.length) });
  expect(column(['1.234'], { schema: own })).toEqual([5]);
});

test("a schema's refusal names the line, the column and the text", () => {
  expect(() => column(['20', '17', '30'], { schema: z.object({ x: z.number().min(18) }) })).toThrow(
    sundryError('ERR_INVALID_VALUE', 'line 3: column "x", with "17"'),
  );
  expect(() => column(['1'], { schema: z.object({ y: z.string() }) })).toThrow('the file lacks');
});

test('only a stream takes an asynchronous schema', async () => {
  const schema = z.object({ x: z.number().refine(async (x) => x > 0) });
  expect(() => column(['1'], { schema })).toThrow(sundryError('ERR_INVALID_ARGUMENT', 'Stream'));
  const rows = [];
  for await (const row of parseCsvStream(sheet(['1,5', '2']), { schema })) rows.push(row);
  expect(rows).toEqual([{ x: 1.5 }, { x: 2 }]);
});
