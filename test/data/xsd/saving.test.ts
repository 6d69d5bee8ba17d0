import { createHash } from 'node:crypto';
import iconv from 'iconv-lite';
import { createRng } from 'sundrykit';
import { createXsdForm, parseXsd } from 'sundrykit/data/xsd';
import { describe, expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { c14n, leaf, load, orderXsd, rootOf, sequence, xsd } from './support.js';

const body = (form) => form.toXml({ indent: 0 }).split('\n')[1];
const text = (name, more = '') => `<xs:element name="${name}" type="xs:string" ${more}/>`;
const repeating = (tag, ...parts) =>
  `<xs:${tag} minOccurs="0" maxOccurs="unbounded">${parts.join('')}</xs:${tag}>`;
const pairs = parseXsd(xsd(rootOf(repeating('sequence', text('k'), text('v', 'minOccurs="0"')))));
const mixed = parseXsd(
  xsd(
    `<xs:element name="r"><xs:complexType mixed="true">${repeating('choice', text('b'), text('i'))}</xs:complexType></xs:element>`,
  ),
);

function fromJson(schema, json) {
  const form = createXsdForm(schema);
  form.setJsonForm(json);
  return form;
}

describe('JSON', () => {
  test.each([
    [pairs, '<r><k>a</k><v>forA</v><k>b</k></r>'],
    [pairs, '<r><k>a</k><k>b</k><v>forB</v></r>'],
    [mixed, '<r>Pay <b>5</b> now</r>'],
    [mixed, '<r><i>1</i> <b>2</b><i>3</i></r>'],
  ])('keeps each value in its place: %#', (schema, xml) => {
    for (const omitEmpty of [true, false])
      expect(body(fromJson(schema, load(schema, xml).getForm(omitEmpty)))).toBe(xml);
  });

  test('has #order only where the order would be lost', () => {
    expect(load(pairs, '<r><k>a</k><v>1</v><k>b</k><v>2</v></r>').getForm(true)).toEqual({
      r: { k: ['a', 'b'], v: ['1', '2'] },
    });
    expect(load(mixed, '<r>Pay <b>5</b> now</r>').getForm(true).r['#order']).toEqual([
      '#text:4',
      'b',
      '#text:4',
    ]);
  });

  test('is refused where it does not say which group a value is in', () => {
    const ambiguous = sundryError('ERR_AMBIGUOUS_JSON', 'which k each v goes with');
    expect(() => fromJson(pairs, { k: ['a', 'b'], v: ['x'] })).toThrow(ambiguous);
    expect(() =>
      fromJson(pairs, { k: ['a', 'b'], v: ['x'], '#order': ['k', 'k', 'v', 'k'] }),
    ).toThrow(ambiguous);
    expect(() =>
      fromJson(mixed, { '#text': 'Send  now', b: ['5'], '#order': ['#text:4', 'b', '#text:4'] }),
    ).toThrow(sundryError('ERR_AMBIGUOUS_JSON', 'lengths'));
    expect(body(fromJson(pairs, { k: ['a', 'b'], v: ['x', ''] }))).toBe(
      '<r><k>a</k><v>x</v><k>b</k></r>',
    );
    expect(body(fromJson(pairs, { k: ['a', 'b'], v: ['', 'x'] }))).toBe(
      '<r><k>a</k><k>b</k><v>x</v></r>',
    );
  });

  test('of any valid document gives that document, however its keys are sorted', () => {
    const rng = createRng('order of JSON');
    const pick = (items) => items[rng.int(0, items.length - 1)];
    const particle = (depth) => {
      const occurs = pick([
        '',
        'minOccurs="0"',
        'maxOccurs="2"',
        'minOccurs="0" maxOccurs="unbounded"',
      ]);
      const tag = pick(['sequence', 'choice']);
      const parts =
        depth && Array.from({ length: rng.int(2, 3) }, () => particle(rng.int(0, depth - 1)));
      return parts
        ? `<xs:${tag} ${occurs}>${parts.join('')}</xs:${tag}>`
        : leaf(pick('abc'), occurs);
    };
    let tried = 0;
    for (let round = 0; round < 150; round++) {
      const schema = parseXsd(xsd(rootOf(sequence(particle(2)))));
      for (let i = 0; i < 30; i++) {
        const names = Array.from({ length: rng.int(2, 6) }, () => pick('abc'));
        const xml = `<r>${names.map((name, n) => `<${name}>${n}</${name}>`).join('')}</r>`;
        const form = load(schema, xml);
        if (!form.isValid()) continue;
        const entries = Object.entries(form.getForm(true).r).sort(() => rng.float() - 0.5);
        expect(body(fromJson(schema, Object.fromEntries(entries)))).toBe(xml);
        tried++;
      }
    }
    expect(tried).toBeGreaterThan(500);
  });
});

test('comments and instructions keep their places in text', () => {
  const xml = '<r>one<?pb?>two<b>x<!-- c -->y</b>three<?pb?>four</r>';
  expect(body(load(mixed, xml))).toBe(xml);
});

describe('keepLayout', () => {
  const FILE = `<?xml version='1.0' encoding='UTF-8'?>
<!DOCTYPE o:Order [<!ENTITY firm "M&#252;ller">]>
<!-- Sent -->
<o:Order   xmlns:o='urn:example:order'>
\t<o:Reference><![CDATA[08]]></o:Reference>

\t<o:Placed>2026-03-14</o:Placed>
\t<!-- Who -->
\t<o:Buyer><o:Name>&firm; Söhne</o:Name><o:Email>e</o:Email></o:Buyer>
\t<o:Line>
\t\t<o:Item>Lamp</o:Item>
\t\t<o:Price Ccy = 'EUR'>19.90</o:Price>
\t</o:Line>
</o:Order>
`.replaceAll('\n', '\r\n');
  const saved = (form) => form.toXml({ keepLayout: true });

  test('gives a document that was not edited as it was', () => {
    expect(saved(load(orderXsd, FILE))).toBe(FILE);
  });

  test('keeps the digest that a signature holds, also from another encoding', async () => {
    const digest = async (xml) =>
      createHash('sha256')
        .update(await c14n(xml))
        .digest('hex');
    const form = load(orderXsd, iconv.encode(FILE.replace('UTF-8', 'ISO-8859-1'), 'latin1'));
    expect(await digest(saved(form))).toBe(await digest(FILE));
    expect(await digest(form.toXml())).not.toBe(await digest(FILE));
  });

  test.each([
    [(form) => form.set('Line/Price', '5'), '>19.90<', '>5<'],
    [(form) => form.set('Line/Price/@Ccy', 'USD'), "Ccy = 'EUR'", 'Ccy="USD"'],
    [(form) => form.remove('Placed'), '\r\n\r\n\t<o:Placed>2026-03-14</o:Placed>', ''],
    [(form) => form.set('Buyer/Phone', '1'), '<o:Email>e</o:Email>', '<o:Phone>1</o:Phone>'],
    [
      (form) => form.add('Line', { Item: 'Bulb' }),
      '</o:Line>',
      '</o:Line>\r\n\t<o:Line>\r\n\t\t<o:Item>Bulb</o:Item>\r\n\t</o:Line>',
    ],
    [
      (form) =>
        form.setXmlForm('<Order xmlns="urn:example:order"><Placed>2027-01-01</Placed></Order>'),
      '\r\n\r\n\t<o:Placed>2026-03-14</o:Placed>',
      '\r\n\t<Placed xmlns="urn:example:order">2027-01-01</Placed>',
    ],
  ])('changes only what was edited: %#', (edit, from, to) => {
    const form = load(orderXsd, FILE);
    edit(form);
    expect(saved(form)).toBe(FILE.replace(from, to));
  });
});
