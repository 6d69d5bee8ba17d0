import { expect, test } from 'vitest';
import { derived, leaf, rootOf, sequence, xmllint, xsd } from '../xsd/support.js';
import { at, axeFindings, press, shownErrors, useBrowser } from './support.js';

const { open } = useBrowser();
const inNamespace = (body) =>
  xsd(body, 'targetNamespace="urn:s" xmlns="urn:s" elementFormDefault="qualified"');
const SHAPES = `<xs:complexType name="Shape" abstract="true">${sequence(leaf('id'))}</xs:complexType>
  <xs:complexType name="Circle">${derived('complex', 'extension', 'Shape', sequence(leaf('radius')))}</xs:complexType>
  <xs:complexType name="Square">${derived('complex', 'extension', 'Shape', sequence(leaf('side')))}</xs:complexType>`;

async function send(page, schema) {
  expect(await axeFindings(page)).toEqual([]);
  await press(page, 'Send');
  expect(await shownErrors(page)).toEqual([]);
  const xml = await page.evaluate('window.sent');
  expect(await xmllint(schema, [xml])).toEqual([true]);
  return xml;
}

test('a derived type is chosen, and what another type displaces comes back', async () => {
  const schema = inNamespace(
    SHAPES +
      rootOf(sequence('<xs:element name="shape" type="Shape"/>', leaf('n', 'minOccurs="0"'))),
  );
  const page = await open(schema);
  await at(page, '/id').fill('1');
  await press(page, 'Send');
  expect(await shownErrors(page)).toEqual(['Kind of shape is required']);
  const choose = (label) => page.getByLabel('Kind of shape').selectOption({ label });
  await choose('Circle');
  await at(page, '/radius').fill('2');
  await choose('Square');
  await at(page, '/side').fill('3');
  await choose('Circle');
  expect(await page.evaluate(`editor.api.get('shape')`)).toEqual({
    '@xsi:type': '{urn:s}Circle',
    id: '1',
    radius: '2',
  });
  await send(page, schema);
});

test('a substitute is chosen for one element, and from a list for many', async () => {
  const members = [...'abcde'].map(
    (name) => `<xs:element name="${name}" type="xs:int" substitutionGroup="head"/>`,
  );
  const list = `<xs:element name="list"><xs:complexType>${sequence('<xs:element ref="head" maxOccurs="9"/>')}</xs:complexType></xs:element>`;
  const schema = inNamespace(
    rootOf(sequence('<xs:element ref="head"/>', list)) +
      leaf('head', 'abstract="true"') +
      members.join(''),
  );
  const page = await open(schema);
  expect(await page.getByLabel('Choose one').locator('option').allTextContents()).toEqual([
    '',
    ...'abcde',
  ]);
  await page.getByLabel('Choose one').selectOption({ label: 'c' });
  await at(page, '/r/c').fill('1');
  for (const [i, label] of [...'ebe'].entries()) {
    await page.getByLabel('Add an item').selectOption({ label });
    await press(page, 'Add');
    await page.keyboard.type(String(i));
  }
  expect(await send(page, schema)).toMatch(/<c>1<.*<e>0<.*<b>1<.*<e>2</s);
});

test('nil is set and taken back, on a value and on a section', async () => {
  const section = `<xs:element name="s" nillable="true"><xs:complexType>${sequence(leaf('b'))}</xs:complexType></xs:element>`;
  const schema = xsd(rootOf(sequence(leaf('a', 'nillable="true"'), section)));
  const page = await open(schema);
  await at(page, '/a').fill('1');
  for (const name of 'as') await page.getByLabel(`${name} has no value`).check();
  expect([await at(page, '/a').inputValue(), await at(page, '/a').isEditable()]).toEqual([
    '',
    false,
  ]);
  expect(await send(page, schema)).toMatch(/<a [^>]*xsi:nil="true"\/>\s*<s [^>]*xsi:nil="true"\/>/);
  await page.getByLabel('a has no value').uncheck();
  expect(await at(page, '/a').inputValue()).toBe('1');
});

test('a name in two branches has the rules of the branch that is chosen', async () => {
  const branch = (name, kind) => sequence(leaf(name), leaf('kind', `fixed="${kind}"`));
  const schema = xsd(rootOf(`<xs:choice>${branch('card', 1)}${branch('iban', 2)}</xs:choice>`));
  const page = await open(schema);
  await page.getByLabel('Choose one').selectOption({ label: 'iban' });
  await at(page, '/iban').fill('7');
  await at(page, '/kind').selectOption('2');
  await send(page, schema);
});

test('a QName is chosen from its list, and gets a prefix', async () => {
  const schema = xsd(
    rootOf(
      '<xs:attribute name="code" xmlns:e="urn:e"><xs:simpleType><xs:restriction base="xs:QName"><xs:enumeration value="e:Sender"/></xs:restriction></xs:simpleType></xs:attribute>',
    ),
  );
  const page = await open(schema);
  await at(page, '@code').selectOption({ label: 'Sender' });
  expect(await send(page, schema)).toContain('"urn:e"');
});

test("a value's many optional attributes wait behind a button", async () => {
  const attributes = ['schemeID', 'schemeName', 'schemeAgencyID']
    .map((name) => `<xs:attribute name="${name}"/>`)
    .join('');
  const id = `<xs:element name="ID"><xs:complexType>${derived('simple', 'extension', 'xs:string', attributes)}</xs:complexType></xs:element>`;
  const page = await open(xsd(rootOf(sequence(id))));
  expect(await page.getByRole('textbox').count()).toBe(1);
  await press(page, 'ID: Details');
  await page.keyboard.type('0088');
  expect(await page.evaluate(`editor.api.get('ID/@schemeID')`)).toBe('0088');
  expect(await page.locator('label').last().innerHTML()).toBe('scheme<wbr>Agency<wbr>ID');
});
