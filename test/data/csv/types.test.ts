import { expect, test } from 'vitest';
import { typeErrors } from '../../support/types.js';

test('the type of a row follows the options', () => {
  const code = `import { formatCsv, parseCsv, parseCsvStream, type CsvValue } from 'sundrykit/data/csv';
    import { z } from 'zod';
    const same = <A,>() => <B,>(_: B, ..._proof: Same<A, B> extends true ? [] : [never]) => {};
    same<Record<string, string>[]>()(parseCsv('').rows);
    same<string>()(parseCsv('', { delimiter: ';', onError: (error) => error.code }).rows[0].a);
    same<CsvValue>()(parseCsv('', { inferTypes: true }).rows[0].a);
    const [row] = parseCsv('', { types: { a: 'number', b: { type: 'date', dateOrder: 'dmy' } } }).rows;
    same<[number | null, Date | null, string]>()([row.a, row.b, row.c] as [typeof row.a, typeof row.b, typeof row.c]);
    for await (const each of parseCsvStream('', { schema: z.object({ a: z.number() }) })) same<{ a: number }>()(each);
    interface Sale { amount: number }
    formatCsv([] as Sale[]);
    // @ts-expect-error
    parseCsv('', { types: { a: 'float' } });`;
  expect(typeErrors(code)).toEqual([]);
});
