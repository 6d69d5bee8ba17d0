import { expect, test } from 'vitest';
import { readNumber } from '../../../src/data/form/read-number.js';
import { rootOf, sequence, xsd } from '../xsd/support.js';
import { at, axeFindings, press, shownErrors, useBrowser } from './support.js';

const { open } = useBrowser();

test.each([
  ['1.234,56', ',', ['1234.56']],
  ['1.234,56', '.', ['1234.56']],
  ['1,234.56', ',', ['1234.56']],
  ['1\u202f234\u202f567,8', ',', ['1234567.8']],
  ["1'234.50", '.', ['1234.50']],
  ['12,34,567.00', '.', ['1234567.00']],
  ['1.234.567', '.', ['1234567']],
  [' \u200e−2,5 ', '.', ['-2.5']],
  ['１２．５', '.', ['12.5']],
  ['2,5e3', ',', ['2.5e3']],
  ['0,125', '.', ['0.125']],
  ['1,234', ',', ['1.234']],
  ['1.234', '.', ['1.234']],
  ['1.234', ',', ['1234', '1.234']],
  ['1,234', '.', ['1234', '1.234']],
  ['12 34', '.', ['12 34']],
  ['1,2,3', ',', ['1,2,3']],
  ['1.23,45', ',', ['1.23,45']],
  ['5 EUR', ',', ['5 EUR']],
])('%j, where the decimal mark is %j, means %j', (typed, mark, readings) => {
  expect(readNumber(typed, mark)).toEqual(readings);
});

const matching = (
  name,
  pattern,
  more = '',
) => `<xs:element name="${name}" minOccurs="0"><xs:simpleType>
  <xs:restriction base="xs:string"><xs:pattern value="${pattern}"/>${more}</xs:restriction></xs:simpleType></xs:element>`;
const typed = (name, type) => `<xs:element name="${name}" type="xs:${type}" minOccurs="0"/>`;
const SCHEMA = xsd(
  rootOf(
    sequence(
      matching('IBAN', '[A-Z]{2,2}[0-9]{2,2}[a-zA-Z0-9]{1,30}'),
      matching('BICFI', '[A-Z0-9]{4,4}[A-Z]{2,2}[A-Z0-9]{2,2}([A-Z0-9]{3,3}){0,1}'),
      matching('Ccy', '[A-Z]{3,3}'),
      matching('Part', '[A-Z]{2}-\\d{3,5}'),
      matching('Name', '[a-zA-Z ]{1,8}'),
      matching('Word', '[A-Z]+|[a-z]+'),
      typed('Sum', 'decimal'),
      typed('Count', 'int'),
      typed('When', 'dateTime'),
      typed('Day', 'date'),
      typed('Year', 'gYear'),
    ),
  ),
);

async function enter(page, name, text) {
  await at(page, `/${name}`).fill(text);
  await at(page, `/${name}`).blur();
  return [
    await page.evaluate(`editor.api.get('${name}')`),
    await at(page, `/${name}`).inputValue(),
  ];
}

test('what has one meaning is cleaned', async () => {
  const page = await open(SCHEMA, { locale: 'de-DE' });
  for (const [name, text, stored, shown = stored] of [
    ['IBAN', 'DE89 3704 0044 0532 0130 00', 'DE89370400440532013000'],
    ['IBAN', 'NL91abna0417164300\u00a0', 'NL91ABNA0417164300'],
    ['BICFI', 'deut de ff', 'DEUTDEFF'],
    ['Ccy', 'eur', 'EUR'],
    ['Name', '\u200bAda L ', 'Ada L'],
    ['Sum', '1.234,56', '1234.56', '1234,56'],
    ['Count', '1.234', '1234'],
  ]) {
    expect(await enter(page, name, text)).toEqual([stored, shown]);
  }
  expect(await shownErrors(page)).toEqual([]);
});

test('what has two is questioned, and cannot be sent until that is answered', async () => {
  const page = await open(SCHEMA, { locale: 'de-DE' });
  await at(page, '/Sum').fill('1.234');
  await page.keyboard.press('Enter');
  expect(await page.evaluate('[window.sent, editor.api.isValid()]')).toEqual([undefined, false]);
  expect(await at(page, '/Sum').inputValue()).toBe('1.234');
  await enter(page, 'Word', 'Ab');
  expect(await shownErrors(page)).toEqual(
    ['Word', 'Sum'].map((name) => `${name} can be read in two ways. Which is meant?`),
  );
  expect(await page.locator('.error button').allTextContents()).toEqual([
    'Use AB',
    'Use ab',
    'Use 1234',
    'Use 1,234',
  ]);
  expect(await axeFindings(page)).toEqual([]);
  for (const name of ['Use ab', 'Use 1,234', 'Send']) await press(page, name);
  expect(await page.evaluate('window.sent')).toMatch(/<Word>ab<.*<Sum>1\.234</s);
});

test('a loaded value is not changed, but its cleaned form is offered', async () => {
  const page = await open(SCHEMA);
  await page.evaluate(`editor.api.loadXml('<r><Ccy>eur</Ccy></r>')`);
  await at(page, '/Ccy').focus();
  await at(page, '/Ccy').blur();
  expect(await page.evaluate(`editor.api.get('Ccy')`)).toBe('eur');
  await press(page, 'Use EUR');
  expect(await page.evaluate('editor.api.isValid()')).toBe(true);
});

test('a pattern is told in words, with an example', async () => {
  const page = await open(SCHEMA);
  for (const [name, text] of [
    ['IBAN', '3704'],
    ['Ccy', 'euro'],
    ['Part', 'A-1'],
    ['Name', 'Ada King L'],
    ['Word', 'é'],
  ])
    await enter(page, name, text);
  expect(await shownErrors(page)).toEqual([
    'IBAN must be a country code, two check digits and the account number, such as DE89370400440532013000',
    'Ccy must be a currency code of 3 letters, such as EUR',
    'Part must be 2 capital letters, then “-”, then 3 to 5 digits, such as AB-456',
    'Name is not in the right form. An example is A',
    'Word cannot hold “é”. An example is A',
  ]);
});

test('a year has four digits', async () => {
  const page = await open(SCHEMA, { locale: 'en-US' });
  await at(page, '/When').focus();
  await page.keyboard.type('12212026103000A');
  await at(page, '/Day').focus();
  await page.keyboard.type('122220266');
  await enter(page, 'Year', '20266');
  const { When, Day } = await page.evaluate('editor.api.getForm().r');
  expect([When, Day]).toEqual(['2026-12-21T10:30:00', expect.stringMatching(/^\d{4}-12-22$/)]);
  expect(await shownErrors(page)).toEqual(['Year must be a year, as YYYY']);
});

test("a Datatype's number takes the locale's mark, which translations can name", async () => {
  const page = await open();
  await page.evaluate(`
    editor.translations = { locale: 'fr' };
    editor.schema = new Sundrykit.data.Datatype({ t: 'object', properties: [{ n: 'size', t: 'number', min: 0 }] });
    editor.tailoring = { fields: { size: { label: 'Taille' } } };`);
  await page.getByLabel('Taille').fill('2,5');
  expect(await page.evaluate('editor.api.getForm()')).toEqual({ size: 2.5 });
});
