import { expect, test } from 'vitest';
import { at, axeFindings, focusedPath, press, shownErrors, useBrowser } from './support.js';

const { open } = useBrowser();

async function openDatatype(properties) {
  const page = await open();
  await page.evaluate((properties) => {
    const { Datatype, registerDatatype } = window.Sundrykit.data;
    registerDatatype('node', {
      t: 'object',
      properties: [
        { n: 'id', t: 'int8' },
        { n: 'next', t: 'node', optional: true },
      ],
    });
    registerDatatype('colour', { validate: (value) => /^#[\da-f]{6}$/.test(value) });
    document.querySelector('sundry-form').schema = new Datatype({ t: 'object', properties });
  }, properties);
  return page;
}

test('each kind of value is typed in, and comes out as its own type', async () => {
  const page = await openDatatype([
    { n: 'name', t: 'shortString', minLength: 1, label: 'Sensor', description: 'As on its plate.' },
    { n: 'level', t: 'uInt8' },
    { n: 'big', t: 'int64' },
    { n: 'on', t: 'boolean' },
    { n: 'unit', t: 'enum', values: ['cm', 2], default: 'cm' },
    { n: 'at', t: 'date' },
    { n: 'raw', t: 'bytes' },
    { n: 'tint', t: 'colour' },
    { n: 'note', t: 'string', optional: true },
    { n: 'tags', t: 'array', type: { t: 'string' } },
    { n: 'limits', t: 'record', type: { t: 'number' } },
    { n: 'either', t: 'union', types: [{ t: 'string' }, { t: 'int32', label: 'Number' }] },
    { n: 'chain', t: 'node', optional: true },
  ]);
  expect(await at(page, '/unit').inputValue()).toBe('cm');
  await page.getByLabel('Sensor').fill('a');
  const typed = {
    level: '7',
    big: '9007199254740993',
    at: '2026-01-02T03:04:05',
    raw: '00 ff',
    tint: '#001122',
  };
  for (const [name, text] of Object.entries(typed)) await at(page, `/${name}`).fill(text);
  await page.getByLabel('UTC offset').fill('Z');
  await at(page, '/on').check();
  await at(page, '/unit').selectOption('2');
  await at(page, '/either').selectOption({ label: 'Number' });
  await page.getByRole('textbox', { name: 'Number' }).fill('-3');
  for (const name of ['tags', 'limits', 'chain', 'next']) await press(page, `Add ${name}`);
  const nested = { 'tags[1]': 'x', key: 'max', value: '1.5', 'chain/id': '1', 'next/id': '2' };
  for (const [end, text] of Object.entries(nested)) await at(page, `/${end}`).fill(text);

  expect(await page.evaluate('editor.api.errors()')).toEqual([]);
  expect(await page.evaluate('editor.api.getForm()')).toEqual({
    name: 'a',
    level: 7,
    big: 9007199254740993n,
    on: true,
    unit: 2,
    at: new Date('2026-01-02T03:04:05Z'),
    raw: Uint8Array.of(0, 255),
    tint: '#001122',
    tags: ['x'],
    limits: { max: 1.5 },
    either: -3,
    chain: { id: 1, next: { id: 2 } },
  });
  await press(page, 'Send');
  expect(JSON.parse(await page.evaluate('sent'))).toMatchObject({
    big: '9007199254740993',
    raw: [0, 255],
  });
  expect(await axeFindings(page)).toEqual([]);
});

test('bad text, a number that would wrap and a repeated key are errors', async () => {
  const page = await openDatatype([
    { n: 'level', t: 'uInt8' },
    { n: 'list', t: 'int8Array' },
    { n: 'pairs', t: 'map', type: { t: 'boolean' } },
  ]);
  await at(page, '/level').fill('12x');
  await at(page, '/list').fill('1, 200');
  for (let i = 0; i < 2; i++) await press(page, 'Add pairs');
  await press(page, 'Send');
  expect(await shownErrors(page)).toEqual([
    expect.stringMatching(/^level must be an integer from 0 to 255/),
    expect.stringMatching(/^list must be/),
    'Key is already used',
  ]);
  expect(await focusedPath(page)).toBe('/level');
});

test('setJsonForm patches, and clearForm returns to the defaults', async () => {
  const page = await openDatatype([
    { n: 'a', t: 'int8', default: 1 },
    { n: 'b', t: 'node' },
  ]);
  await page.evaluate(
    'editor.api.setJsonForm({ a: 2, b: { id: 3 } }); editor.api.setJsonForm({ b: { next: { id: 4 } } })',
  );
  expect(await page.evaluate('editor.api.getForm()')).toEqual({
    a: 2,
    b: { id: 3, next: { id: 4 } },
  });
  expect(await at(page, '/b/id').inputValue()).toBe('3');
  await expect(page.evaluate('editor.api.setJsonForm({ b: 5 })')).rejects.toThrow(
    '/b must be of the type object',
  );
  await page.evaluate('editor.api.clearForm()');
  expect(await page.evaluate('editor.api.getForm()')).toEqual({ a: 1, b: {} });
});

test('tagged unions, tuples, sets, formats and definitions have controls', async () => {
  const member = (value, property) => ({
    t: 'object',
    properties: [{ n: 'kind', t: 'literal', value }, property],
  });
  const page = await openDatatype([
    { n: 'mail', t: 'string', format: 'email', message: 'Check the address.' },
    { n: 'day', t: 'string', format: 'date' },
    { n: 'point', t: 'tuple', types: [{ t: 'x' }, { t: 'x' }], define: { x: { t: 'int8' } } },
    { n: 'tags', t: 'set', type: { t: 'string' } },
    { n: 'extra', t: 'unknown' },
    { n: 'share', t: 'number' },
    { n: 'list', t: 'float64Array' },
    {
      n: 'pay',
      t: 'union',
      types: [member('card', { n: 'no', t: 'uInt8' }), member('cash', { n: 'tip', t: 'uInt8' })],
    },
  ]);
  await page.evaluate(
    `editor.api.setJsonForm({ tags: ['a', 'a'], pay: { kind: 'cash', tip: 1 } })`,
  );
  const typed = {
    mail: 'ada',
    day: '2026-12-31',
    'point[1]': '1',
    'point[2]': '-2',
    extra: '{"a":[1]}',
    share: '-2,5',
    list: '2,5 3,5',
  };
  for (const [path, text] of Object.entries(typed)) await at(page, `/${path}`).fill(text);
  await press(page, 'Send');
  expect(await shownErrors(page)).toEqual([
    'mail: Check the address.',
    expect.stringContaining('is already used'),
    expect.stringMatching(/^list must be/),
  ]);
  expect(await axeFindings(page)).toEqual([]);

  const mended = { mail: ' ada@example.com ', 'tags[2]': 'b', list: '2.5 3.5', 'pay/tip': '2' };
  for (const [path, text] of Object.entries(mended)) await at(page, `/${path}`).fill(text);
  await press(page, 'Send');
  expect(JSON.parse(await page.evaluate('sent'))).toEqual({
    mail: 'ada@example.com',
    day: '2026-12-31',
    point: [1, -2],
    tags: ['a', 'b'],
    extra: { a: [1] },
    share: -2.5,
    list: [2.5, 3.5],
    pay: { kind: 'cash', tip: 2 },
  });
});
