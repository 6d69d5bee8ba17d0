import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { createRng } from 'sundrykit';
import { createXsdForm, parseXsd } from 'sundrykit/data/xsd';
import { describe, expect, test, vi } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { mutate } from './mutate.js';
import {
  canonical,
  compareVerdicts,
  faults,
  load,
  orderXml,
  orderXsd,
  rootOf,
  xmllint,
  xsd,
} from './support.js';

const schema = parseXsd(orderXsd);
const order = (from = '', to = '', options?) => load(schema, orderXml.replace(from, to), options);
const JSON_FORM = {
  Reference: '08',
  Placed: '2026-03-14',
  Buyer: { Name: 'Müller & Söhne', Email: 'orders@example.com' },
  Line: [{ Item: 'Lamp', Price: { '#text': '19.90', '@Ccy': 'EUR' } }],
};

describe('reading XML', () => {
  test('values stay text', () => {
    expect(order().getForm(true)).toEqual({ Order: JSON_FORM });
    expect(order().toXml()).toBe(orderXml);
  });

  test('any prefix, encoding and line end gives the same', () => {
    const prefixed = orderXml.replace(/<(\/?)(?=[A-Z])/g, '<$1o:').replace('xmlns', 'xmlns:o');
    const latin = iconv.encode(orderXml.replace('UTF-8', 'ISO-8859-1'), 'latin1');
    for (const xml of [
      prefixed,
      latin,
      iconv.encode(orderXml, 'utf16'),
      orderXml.replaceAll('\n', '\r\n'),
    ]) {
      expect(load(schema, xml).getForm(true)).toEqual({ Order: JSON_FORM });
    }
    const form = load(schema, prefixed);
    form.set('Urgent', true);
    expect(form.toXml()).toContain('<o:Urgent>true</o:Urgent>');
  });

  test.each([
    ['<Buyer>', '<Colour>red</Colour><Buyer>', '/Order/Colour unknown'],
    ['<Buyer>', '<Buyer id="1">', '/Order/Buyer/@id unknown'],
    ['<Buyer>', '<Buyer>hello', '/Order/Buyer text'],
    ['<Buyer>', '<Note>n</Note><Buyer>', '/Order/Note[1] order'],
    ['</Order>', '<Urgent>1</Urgent></Order>', '/Order/Urgent order'],
    ['<Buyer>', '<Placed>2026-03-15</Placed><Buyer>', '/Order/Placed[2] maxOccurs'],
    ['</Buyer>', '<Phone>1</Phone></Buyer>', '/Order/Buyer/Phone conflict'],
    [/<Email>.*/, '', '/Order/Buyer choice'],
    [/<Placed>.*/, '', '/Order/Placed minOccurs'],
    [' Ccy="EUR"', '', '/Order/Line[1]/Price/@Ccy required'],
    ['19.90', '19.900001', '/Order/Line[1]/Price fractionDigits'],
    ['urn:example:order', 'urn:other', '/Order namespace'],
    ['</Order>', '<Note/></Order>', '/Order/Note[1] minLength'],
  ])('%s as %s is one error, and is kept', async (from, to, expected) => {
    const form = order(from, to);
    expect(faults(form)).toEqual([expected]);
    expect(await canonical(form.toXml()).then((xml) => xml.replace(/\s/g, ''))).toBe(
      (await canonical(orderXml.replace(from, to))).replace(/\s/g, ''),
    );
  });

  test('an error has its limit and line', () => {
    expect(order('19.90', '-1').errors()).toEqual([
      {
        path: '/Order/Line[1]/Price',
        rule: 'minInclusive',
        message: 'must be at least 0',
        expected: '0',
        line: 11,
      },
    ]);
  });

  test("mutations get xmllint's verdict", async () => {
    const rng = createRng('order');
    const { differences, accepted } = await compareVerdicts(
      orderXsd,
      Array.from({ length: 500 }, () => mutate(orderXml, rng)),
    );
    expect(differences).toEqual([]);
    expect(accepted).toBeGreaterThan(50);
  });

  test("a wildcard's content and comments are kept to the letter", () => {
    const foreign = '<s:Sig xmlns:s="urn:s" s:a="1&#10;"> a <s:b><s:c/></s:b> b&#13; </s:Sig>';
    const form = order('</Order>', `<!-- signed -->${foreign}</Order>`);
    expect(form.toXml()).toContain(`<!-- signed -->\n  ${foreign}`);
    expect(form.get('#any')).toBe(foreign);
  });

  test('an external entity is not expanded', () => {
    const form = order();
    const xml = '<!DOCTYPE Order [<!ENTITY e SYSTEM "nowhere.txt">]><Order>&e;</Order>';
    expect(() => form.loadXml(xml)).toThrow(sundryError('ERR_INVALID_XML', 'never expanded'));
    expect(form.toXml()).toBe(orderXml);
  });

  test('limits name their options', () => {
    expect(() => load(schema, '<a>'.repeat(100_000))).toThrow(
      sundryError('ERR_LIMIT_EXCEEDED', 'maxDepth'),
    );
    expect(() => order('', '', { maxBytes: 100 })).toThrow(
      sundryError('ERR_LIMIT_EXCEEDED', 'maxBytes'),
    );
    expect(
      order('</Order>', `${'<X/>'.repeat(50)}</Order>`, { maxErrors: 7 }).errors(),
    ).toHaveLength(7);
    const cyclic = { Item: 'a' };
    cyclic.Part = [cyclic];
    expect(() => order().set('Line[1]', cyclic)).toThrow(
      sundryError('ERR_LIMIT_EXCEEDED', 'maxDepth'),
    );
  });

  test('setXmlForm patches, and loadXml replaces', () => {
    const xml = '<Order xmlns="urn:example:order"><Buyer><Phone>1</Phone></Buyer></Order>';
    const form = order();
    form.setXmlForm(xml);
    expect(form.getForm(true).Order).toEqual({
      ...JSON_FORM,
      Buyer: { Name: JSON_FORM.Buyer.Name, Phone: '1' },
    });
    expect(faults(form)).toEqual([]);
    form.loadXml(xml);
    expect(form.getForm(true).Order).toEqual({ Buyer: { Phone: '1' } });
  });
});

describe('filling in', () => {
  test('an empty form lists the fields to fill in', () => {
    expect(faults(createXsdForm(schema))).toEqual([
      '/Order/Reference minOccurs',
      '/Order/Placed minOccurs',
      '/Order/Buyer minOccurs',
      '/Order/Buyer/Name minOccurs',
      '/Order/Buyer choice',
      '/Order/Line[1] minOccurs',
      '/Order/Line[1]/Item minOccurs',
      '/Order/Line[1]/Price minOccurs',
    ]);
  });

  test("JSON in any order is written in the schema's, without its empty branches", () => {
    const form = createXsdForm(schema);
    const blanks = { ShipTo: { Name: '', Email: null }, Note: [''], Urgent: undefined };
    form.setJsonForm(Object.fromEntries(Object.entries({ ...JSON_FORM, ...blanks }).reverse()));
    expect(form.errors()).toEqual([]);
    expect(form.toXml()).toBe(orderXml);
    expect(form.getForm().Order).toMatchObject({ Urgent: '', ShipTo: { Name: '' } });
  });

  test('an optional branch that is begun must be finished', () => {
    const form = order();
    form.set('ShipTo/Phone', '1');
    expect(faults(form)).toEqual(['/Order/ShipTo/Name minOccurs']);
    form.set('ShipTo/Phone', '');
    expect(faults(form)).toEqual([]);
  });

  test('paths get, set, add and remove', async () => {
    const form = order();
    form.set('/Order/Line[1]/Price', 19.99);
    form.set('Placed', new Date('2026-05-06T00:00:00Z'));
    form.set('Buyer/Phone', '<&>');
    expect(
      form.add('Line', { Item: 'Bulb', Price: { value: '999999999999999.999', Ccy: 'KWD' } }),
    ).toBe('Line[2]');
    expect(form.get('Line[1]/Price')).toEqual({ '#text': '19.99', '@Ccy': 'EUR' });
    form.remove('Line[1]');
    expect(
      ['Line[1]/Price/#text', 'Line/Price/@Ccy', 'Placed', 'Buyer/Email', 'Note'].map((path) =>
        form.get(path),
      ),
    ).toEqual(['999999999999999.999', 'KWD', '2026-05-06', undefined, []]);
    expect(await xmllint(orderXsd, [form.toXml()])).toEqual([true]);
  });

  test('a refused change changes nothing', () => {
    const form = order();
    expect(() => form.set('Buyer/Nme', 'x')).toThrow(
      sundryError('ERR_INVALID_PATH', 'Did you mean Name?'),
    );
    expect(() => form.set('Line[0]', {})).toThrow(sundryError('ERR_INVALID_PATH', 'from 1'));
    expect(() => form.set('Line[5]/Item', 'x')).toThrow(sundryError('ERR_INVALID_PATH', 'gap'));
    expect(() => form.set('Line/Price', 1e18)).toThrow(
      sundryError('ERR_INVALID_ARGUMENT', 'lost digits'),
    );
    expect(() => form.setJsonForm({ Reference: 'x', 'a><b': 1 })).toThrow(
      sundryError('ERR_INVALID_ARGUMENT', 'XML name'),
    );
    expect(form.toXml()).toBe(orderXml);
  });

  test('unknown keys and both branches of a choice are errors', () => {
    const form = order();
    form.setJsonForm(JSON.parse('{ "Buyer": { "Email": "a", "Phone": "b" }, "__proto__": "c" }'));
    expect(faults(form)).toEqual(['/Order/Buyer/Phone conflict', '/Order/__proto__ unknown']);
    expect(Object.keys(form.getForm(true).Order)).toContain('__proto__');
  });

  test('a character that XML cannot hold is an error, and is not written', () => {
    const form = order();
    form.set('Reference', 'a\0');
    expect(faults(form)).toEqual(['/Order/Reference character']);
    expect(() => form.toXml()).toThrow(sundryError('ERR_INVALID_VALUE', 'U+0000'));
  });

  test("a currency's decimal places are checked when asked", () => {
    expect(faults(order('19.90', '19.999'))).toEqual([]);
    expect(faults(order('19.90', '19.999', { currencyDigits: true }))).toEqual([
      '/Order/Line[1]/Price currencyDigits',
    ]);
    expect(order('EUR', 'JPY', { currencyDigits: true }).isValid()).toBe(false);
    expect(order('EUR', 'JPY', { currencyDigits: { JPY: 1 } }).isValid()).toBe(true);
  });

  test('reorder mends a misplaced element', () => {
    const form = order('<Buyer>', '<Note>n</Note><Buyer>');
    form.reorder();
    expect(faults(form)).toEqual([]);
  });

  test('repeating groups are interleaved, and keep the order of adding', () => {
    const group = (tag) =>
      createXsdForm(
        parseXsd(
          xsd(
            rootOf(
              `<xs:${tag} maxOccurs="unbounded"><xs:element name="a" type="xs:int"/><xs:element name="b" type="xs:int"/></xs:${tag}>`,
            ),
          ),
        ),
      );
    const [pairs, free] = [group('sequence'), group('choice')];
    pairs.setJsonForm({ a: [1, 3], b: [2, 4] });
    for (const [i, name] of [...'abab'].entries()) free.add(name, i + 1);
    for (const form of [pairs, free])
      expect(form.toXml({ indent: 0 })).toContain('<a>1</a><b>2</b><a>3</a><b>4</b>');
  });

  test('clearing, disabling and enabling are heard', () => {
    const form = order();
    const listener = vi.fn();
    const stop = form.subscribe(listener);
    form.disableForm();
    expect(form.isDisabled()).toBe(true);
    form.enableForm();
    form.clearForm();
    stop();
    form.clearForm();
    expect(listener).toHaveBeenCalledTimes(3);
    expect(form.getForm(true)).toEqual({ Order: {} });
  });
});

describe('a schema written by hand', () => {
  const namespace = 'urn:iso:std:iso:20022:tech:xsd:pacs.008.001.08';
  const elements = [
    {
      name: 'Id',
      dataType: 'Max35Text',
      minOccurs: '1',
      maxOccurs: '1',
      maxLength: '3',
      pattern: null,
      elements: [],
    },
    {
      name: 'Sum',
      dataType: 'decimal',
      minOccurs: '0',
      maxOccurs: 'unbounded',
      minInclusive: 0,
      values: [],
    },
  ];

  test('may start at the message, which XML has in a Document', () => {
    const xml = `<Document xmlns="${namespace}"><Msg><Id>long</Id><Sum>-1</Sum></Msg></Document>`;
    const form = load({ namespace, schemaElement: [{ name: 'Msg', elements }] }, xml);
    expect(faults(form)).toEqual([
      '/Document/Msg/Id maxLength',
      '/Document/Msg/Sum[1] minInclusive',
    ]);
    form.setJsonForm({ Id: 'a' });
    form.setJsonForm({ Msg: { Sum: ['1'] } });
    expect(form.getForm(true)).toEqual({ Msg: { Id: 'a', Sum: ['1'] } });
    expect(form.toXml({ indent: 0 })).toContain(xml.replace('long', 'a').replace('-1', '1'));
  });

  test('is checked at once', () => {
    const create = (schemaElement) => () => createXsdForm({ namespace: '', schemaElement });
    expect(create(undefined)).toThrow(sundryError('ERR_INVALID_ARGUMENT', 'schemaElement'));
    expect(create({ name: 'a', elements: [{ name: '<b>' }] })).toThrow(
      sundryError('ERR_INVALID_XSD', 'XML name'),
    );
    expect(create({ name: 'a', maxLength: 'long' })).toThrow(
      sundryError('ERR_INVALID_XSD', '/a: maxLength'),
    );
  });
});

test.each([1, 2])('a schema that was stored as version %d still checks documents', (version) => {
  const stored = JSON.parse(
    readFileSync(new URL(`samples/order.v${version}.json`, import.meta.url), 'utf8'),
  );
  const form = load(stored, orderXml);
  expect([faults(form), form.toXml()]).toEqual([[], orderXml]);
  form.add('Line/Part', { Item: 'Bulb', Price: { value: '1', Ccy: 'eur' } });
  expect(faults(form)).toEqual(['/Order/Line[1]/Part[1]/Price/@Ccy pattern']);
});

test.each([
  ['Ctry', 'AdrLine'],
  ['AdrLine', 'Ctry'],
])('a schema version with %s before %s is written in its own order', (...names) => {
  const elements = names.map((name) => `<element name="${name}" type="string"/>`).join('');
  const form = createXsdForm(
    parseXsd(`<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="PstlAdr">
      <complexType><sequence>${elements}</sequence></complexType></element></schema>`),
  );
  form.setJsonForm({ PstlAdr: { AdrLine: '1 High Street', Ctry: 'GB' } });
  expect(form.toXml().match(/(?<=<)(Ctry|AdrLine)/g)).toEqual(names);
});
