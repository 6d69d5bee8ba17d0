import fc from 'fast-check';
import iconv from 'iconv-lite';
import { parseCsv, parseCsvStream } from 'sundrykit/data/csv';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';

/** A table without its problems' messages, which name the call. */
const comparable = (table) => ({
  ...table,
  problems: table.problems.map(({ details }) => details),
});

async function collect(source, options) {
  const stream = parseCsvStream(source, options);
  const rows = [];
  for await (const row of stream) rows.push(row);
  const { columns, dialect, titles, types, problems, problemCount } = stream;
  return comparable({ columns, rows, dialect, titles, types, problems, problemCount });
}

function* cut(input, size) {
  for (let i = 0; i < input.length; i += size) yield input.slice(i, i + size);
}

const damaged = fc
  .array(fc.constantFrom(...'aé😀1,,;"""\\ \n\n\r'), { maxLength: 50 })
  .map((pieces) => pieces.join(''));

test('with its dialect given, any text in any pieces gives what the whole gives', async () => {
  const dialects = fc.record({
    delimiter: fc.constantFrom(',', ',;'),
    escape: fc.constantFrom('"', '\\'),
    skipLines: fc.nat(2),
    skipLastRows: fc.nat(1),
  });
  await fc.assert(
    fc.asyncProperty(
      damaged,
      dialects,
      fc.integer({ min: 1, max: 7 }),
      async (text, given, size) => {
        const options = { ...given, quote: '"', encoding: 'utf-8' };
        const bytes = Buffer.from(text);
        expect(await collect(cut(bytes, size), options)).toEqual(
          comparable(parseCsv(bytes, options)),
        );
      },
    ),
    { numRuns: 1000 },
  );
});

test('past the sample, cuts change neither the dialect nor the rows', async () => {
  const start = `Umsätze\r\n\r\nOrt;Text\r\n${`Köln;"${'x'.repeat(400)}\r\n"\r\n`.repeat(170)}`;
  const encodings = fc.constantFrom('utf-8', 'utf-16le', 'windows-1252');
  await fc.assert(
    fc.asyncProperty(
      damaged,
      encodings,
      fc.integer({ min: 30, max: 9000 }),
      async (end, encoding, size) => {
        const bytes = iconv.encode(start + end, encoding);
        const table = await collect(cut(bytes, size));
        expect(table).toEqual(comparable(parseCsv(bytes)));
        expect(table.dialect).toMatchObject({ delimiter: ';', skipLines: 2, encoding });
      },
    ),
    { numRuns: 20 },
  );
});

test('an endless file is read lazily and closed, and an endless cell or row is refused', async () => {
  let isClosed = false;
  function* endless(start, chunk) {
    try {
      for (yield start; ;) yield chunk.repeat(100);
    } finally {
      isClosed = true;
    }
  }
  let sum = 0;
  for await (const { b } of parseCsvStream(endless('a,b\n', 'x,2\n'), { inferTypes: true })) {
    if ((sum += b) === 60_000) break;
  }
  expect(isClosed).toBe(true);
  await expect(collect(endless('a,b\n1,"', 'x\n'), { maxCellSize: 1000 })).rejects.toThrow(
    sundryError('ERR_LIMIT_EXCEEDED', 'maxCellSize'),
  );
  await expect(collect(endless('a,b\n1,', 'xx'), { maxRowSize: 1000 })).rejects.toThrow(
    sundryError('ERR_LIMIT_EXCEEDED', 'maxRowSize'),
  );
});

test('types are settled by the first rows, and a later value narrows them or is refused', async () => {
  const read = async (...values) =>
    (await collect(`x;y\n${values.join(';\n')};`, { inferTypes: true, sampleRows: 2 })).rows.map(
      ({ x }) => x,
    );
  expect(await read('1', '2', '2,5', '1.234')).toEqual([1, 2, 2.5, 1234]);
  await expect(read('1', '2', '1.234')).rejects.toThrow(
    sundryError('ERR_AMBIGUOUS_COLUMN', 'line 4'),
  );
  await expect(read('1', '2', '007')).rejects.toThrow(
    sundryError('ERR_INVALID_VALUE', 'sampleRows'),
  );
});

test('the rows above a failure come first, and an abort stops the reading', async () => {
  const seen = [];
  const reading = async (options, each = () => {}) => {
    for await (const row of parseCsvStream(new Blob(['a,b\n1,2\n3,4\n5\n']), options))
      each(seen.push(row.a));
  };
  await expect(reading({ strict: true })).rejects.toThrow('line 4');
  const controller = new AbortController();
  await expect(reading({ signal: controller.signal }, () => controller.abort('stop'))).rejects.toBe(
    'stop',
  );
  expect(seen).toEqual(['1', '3', '1']);
});
