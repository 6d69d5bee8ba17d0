import fc from 'fast-check';
import { json, sql } from 'sundrykit/db';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';

class Decimal {
  #digits;
  constructor(digits) {
    this.#digits = digits;
  }
  toJSON() {
    return this.#digits;
  }
}
class Secretive {
  #content = 1;
  get content() {
    return this.#content;
  }
}

export function valueSuite(db, ids) {
  const asText = (type, v) => db.queryScalar(`SELECT ($v::${type})::text`, { v });

  test.each([
    [new Map([[1, 0]]).keys(), 'an iterator'],
    [[1].values(), 'an iterator'],
    [{}, 'takes an array'],
    [new Secretive(), 'Secretive'],
    [new WeakSet(), 'WeakSet'],
    [/1/, 'RegExp'],
    [new ReadableStream(), 'a stream'],
    [[sql`1`], 'sql.join'],
  ])('what would arrive as an empty array deletes nothing: %#', async (keep, what) => {
    await db.insertMany('items', [{ id: 1 }, { id: 2 }]);
    await expect(db.execute('DELETE FROM items WHERE id <> ALL($keep)', { keep })).rejects.toEqual(
      sundryError('ERR_INVALID_PARAMETER', what),
    );
    expect(await ids()).toEqual([1, 2]);
  });

  test.each([
    [{ m: new Map([[1, 2]]) }, 'holds a Map'],
    [[{ e: new Error('x') }], 'Error'],
    [{ n: NaN }, 'NaN'],
    [{ d: new Date(NaN) }, 'an invalid Date'],
    [{ b: new Blob(['a']) }, 'bytes'],
    [json(() => {}), 'a function'],
    ['"\ud83d"', 'surrogate'],
  ])('what JSON would change is refused: %#', async (value, what) => {
    await expect(asText('jsonb', value)).rejects.toEqual(
      sundryError('ERR_INVALID_PARAMETER', what),
    );
  });

  test.each([
    ['bytea', new File(['hello'], 'a'), '\\x68656c6c6f'],
    ['bytea[]', [new Blob(['a']), null], '{"\\\\x61",NULL}'],
    ['bytea', Uint16Array.of(0x0101), '\\x0101'],
    ['jsonb', { s: new Set([1]) }, '{"s": [1]}'],
    ['jsonb', {}, '{}'],
    ['text', new URL('http://localhost/x'), 'http://localhost/x'],
    ['jsonb', new URL('http://localhost/x'), '"http://localhost/x"'],
    ['numeric', new Decimal('0.10'), '0.10'],
    ['numeric[]', [new Decimal('0.10')], '{0.10}'],
    ['jsonb[]', [new Decimal('1'), { a: 1 }], '{"\\"1\\"","{\\"a\\": 1}"}'],
    ['int[]', Int32Array.of(1, -2), '{1,-2}'],
    ['real[]', Float32Array.of(0.1, 2), '{0.1,2}'],
    ['jsonb', Float64Array.of(0.5), '[0.5]'],
    ['int[]', { toPostgres: (prepare) => prepare([1, 2]) }, '{1,2}'],
  ])('a value arrives as it was meant in %s: %#', async (type, value, expected) => {
    // Often enough for the statement to be prepared on the way.
    for (let i = 0; i < 7; i++) expect(await asText(type, value)).toBe(expected);
  });

  test.each([
    ['ARRAY[1] && ARRAY[$v]', [1], true],
    ['ARRAY[$v] <@ ARRAY[1::bigint, 2]', [2], true],
    ['ARRAY[1] && ARRAY[$v]', [], false],
    ['2 = ANY(ARRAY[$v])', [1, 2], true],
    ['2 IN ($v)', Int32Array.of(2), true],
    ['ARRAY[$v] = ARRAY[$v]', ['a'], true],
  ])('%s takes the type of what it is compared with', async (condition, v, expected) => {
    expect(await db.queryScalar(`SELECT ${condition}`, { v })).toBe(expected);
  });

  test('arrays of numerics, enums, domains and names are arrays of exact values', async () => {
    await db.query(`CREATE TYPE mood AS ENUM ('a', 'b c', 'NULL');
      CREATE DOMAIN positive AS int CHECK (VALUE > 0); CREATE DOMAIN document AS jsonb`);
    const row = await db.queryOne(
      `SELECT '{12345678901234567890.12,0.10}'::numeric[] AS numerics,
        '{a,"b c","NULL",NULL}'::mood[] AS moods, '[0:1][1:1]={{1},{2}}'::positive[] AS counts,
        ARRAY['a b'::name] AS names, ARRAY[box '(1,1),(0,0)', box '(2,2),(0,0)'] AS boxes,
        $list::document AS document`,
      { list: [1] },
    );
    expect(row).toEqual({
      numerics: ['12345678901234567890.12', '0.10'],
      moods: ['a', 'b c', 'NULL', null],
      counts: [[1], [2]],
      names: ['a b'],
      boxes: ['(1,1),(0,0)', '(2,2),(0,0)'],
      document: [1],
    });
  });

  test('any strings go into an array and come out of one', async () => {
    await db.query('CREATE DOMAIN words AS text');
    const text = fc.string({ unit: fc.constantFrom(...'{},"\\ \né😀', 'NULL') });
    await fc.assert(
      fc.asyncProperty(fc.array(fc.option(text)), async (v) => {
        const query = 'SELECT $v::words[] AS back, to_json($v::words[]) AS judged';
        expect(await db.queryOne(query, { v })).toEqual({ back: v, judged: v });
      }),
    );
  });

  test.each([
    ["DateStyle = 'SQL, DMY'", 'now()', 'DateStyle'],
    ["DateStyle = 'German'", 'ARRAY[current_date]', 'DateStyle'],
    ['IntervalStyle = iso_8601', "interval '3 days'", 'IntervalStyle'],
    ['IntervalStyle = sql_standard', "ARRAY[interval '3 days']", 'IntervalStyle'],
    ['DateStyle = ISO', "date '300000-01-01'", 'range of Date'],
  ])('with %s, %s is an error and not an empty value', async (setting, value, message) => {
    await expect(db.queryScalar(`SET LOCAL ${setting}; SELECT ${value}`)).rejects.toEqual(
      sundryError('ERR_UNREADABLE_VALUE', message),
    );
  });

  test.each(['insertMany', 'copyFrom'])('%s copies JSON strings and nulls', async (method) => {
    const source = `SELECT id, data, data AS name FROM (VALUES (1, '"123"'::jsonb), (2, 'null'), (3, NULL), (4, '[1]')) v (id, data)`;
    await db[method]('items', await db.queryMultiple(source));
    expect(await db.queryMultipleScalar('SELECT data::text FROM items ORDER BY id')).toEqual([
      '"123"',
      'null',
      null,
      '[1]',
    ]);
    expect(await db.queryScalar('SELECT name FROM items WHERE id = 1')).toBe('123');
  });
}
