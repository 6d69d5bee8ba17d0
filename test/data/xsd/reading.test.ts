// Slow: it reads thousands of damaged documents.
import { Readable } from 'node:stream';
import iconv from 'iconv-lite';
import { SaxesParser } from 'saxes';
import { createRng } from 'sundrykit';
import { compileXsd } from 'sundrykit/data/xsd';
import { describe, expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { mutate } from './mutate.js';
import { faults, load, orderXml, orderXsd, xsd } from './support.js';

const anything = compileXsd(xsd('<xs:element name="r"/>'));
const orders = compileXsd(orderXsd);
const chunks = (whole, size) =>
  Array.from({ length: Math.ceil(whole.length / size) }, (_, i) =>
    whole.slice(i * size, (i + 1) * size),
  );

function outcome(work) {
  try {
    return work();
  } catch (error) {
    if (error.code !== 'ERR_INVALID_XML') throw error;
    return 'refused';
  }
}

test('damaged XML is refused, or read, as saxes does it, whole or in chunks', async () => {
  const sample = `<r xmlns:p="urn:p" a='1&#10;\r\n2' p:b="&lt;"><!-- c --><?pi x?>t&amp;\r\n😀<p:e/><![CDATA[<]]>]<é k="v" >&#x41;</é ></r>`;
  const rng = createRng('well-formed');
  const pieces = [
    ...'<>&"\'=/:; !-[]?\0\ufffe1x',
    '',
    '',
    ']]>',
    '--',
    ' a="2"',
    '<e>',
    '</r>',
    '&#0;',
    ' xmlns:p=""',
  ];
  const bySaxes = (xml) => {
    const parser = new SaxesParser({ xmlns: true });
    let depth = 0;
    let [text, a] = ['', undefined];
    parser.on('opentag', (tag) => depth++ === 0 && (a = tag.attributes.a?.value));
    parser.on('closetag', () => depth--);
    for (const event of ['text', 'cdata'])
      parser.on(event, (piece) => depth === 1 && (text += piece));
    parser.on('error', () => (depth = NaN));
    parser.write(xml).close();
    return Number.isNaN(depth) ? 'refused' : { text, a };
  };
  let refused = 0;
  for (let round = 0; round < 3000; round++) {
    const characters = [...sample];
    characters.splice(
      rng.int(2, characters.length),
      rng.int(0, 2),
      pieces[rng.int(0, pieces.length - 1)],
    );
    const xml = characters.join('');
    const form = anything.createForm();
    const ours = outcome(() => {
      form.loadXml(xml);
      return { text: form.get('#text') ?? '', a: form.get('@a') };
    });
    // saxes lets a name go on after its colon with any name character, and an instruction's with a ?.
    if (/:[\d-]|<\?\w*\?[^>]/.test(xml)) continue;
    expect(ours, xml).toEqual(bySaxes(xml));
    const streamed = await anything
      .validateStream(chunks(xml, rng.int(1, 9)))
      .catch(({ code }) => code);
    expect(streamed, xml).toEqual(ours === 'refused' ? 'ERR_INVALID_XML' : []);
    refused += +(ours === 'refused');
  }
  expect(refused).toBeGreaterThan(1000);
  expect(refused).toBeLessThan(2700);
}, 60_000);

test.each(['\n', '\r\n', '\r'])(
  'an error has its line and column, with the line end %j',
  async (end) => {
    const xml = ['<r>', '  <a>', '  </b>', '</r>'].join(end);
    const error = sundryError('ERR_INVALID_XML', 'must be </a>, at line 3, column 3');
    expect(() => anything.validate(xml)).toThrow(error);
    await expect(anything.validateStream(chunks(xml, 1))).rejects.toThrow(error);
  },
);

describe('entities', () => {
  test('a schema may have its own', () => {
    const schema = `<!DOCTYPE xs:schema PUBLIC "-//W3C//DTD XMLSCHEMA 200102//EN" "XMLSchema.dtd" [
      <!-- It's here: ] --><!ENTITY % declare '<!ENTITY p "[A-Z]{3}">'> %declare; <!ATTLIST a b CDATA ">">
    ]>${xsd('<xs:element name="r"><xs:simpleType><xs:restriction base="xs:string"><xs:pattern value="&p;"/></xs:restriction></xs:simpleType></xs:element>')}`;
    expect(['EUR', '&amp;p;'].map((value) => faults(load(schema, `<r>${value}</r>`)))).toEqual([
      [],
      ['/r pattern'],
    ]);
  });

  test('they may hold markup and one another', async () => {
    const xml = orderXml
      .replace(
        '<Order',
        '<!DOCTYPE Order [<!ENTITY and "&#38;#38;"><!ENTITY name "<Name>A &and; B</Name>">]><Order',
      )
      .replace(/<Name>M.*/, '&name;');
    const form = load(orderXsd, xml);
    expect([
      form.get('Buyer/Name'),
      form.errors(),
      await orders.validateStream(chunks(xml, 3)),
    ]).toEqual(['A & B', [], []]);
    form.set('Buyer/Email', 'e');
    expect(load(orderXsd, form.toXml({ keepLayout: true })).get('Buyer')).toEqual({
      Name: 'A & B',
      Email: 'e',
    });
  });

  test.each(['<r>&e9;</r>', '<r a="&e9;"/>'])('their expansion is limited: %s', (root) => {
    const levels = Array.from(
      { length: 9 },
      (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`,
    );
    const xml = `<!DOCTYPE r [<!ENTITY e0 "">${levels.join('')}]>${root}`;
    expect(() => anything.validate(xml)).toThrow(
      sundryError('ERR_LIMIT_EXCEEDED', 'maxEntityText'),
    );
  });

  test.each([
    ['<!ENTITY e "&f;"><!ENTITY f "&e;">', 'holds itself'],
    ['<!ENTITY e "<a>">', 'does not close'],
    ['<!ENTITY e "</r><r>">', 'closes nothing'],
    ['<!ENTITY % x SYSTEM "more.dtd"> %x;', 'is not declared'],
    ['<!ENTITY e PUBLIC "-//A//B" "more.txt">', 'is external'],
  ])('%s is refused', (subset, message) => {
    expect(() => anything.validate(`<!DOCTYPE r [${subset}]><r>&e;</r>`)).toThrow(
      sundryError('ERR_INVALID_XML', message),
    );
  });
});

describe('a stream', () => {
  test('has the same errors however it is cut, and faults where a form does', async () => {
    const rng = createRng('stream');
    for (let round = 0; round < 200; round++) {
      const xml = mutate(orderXml, rng);
      const errors = orders.validate(xml);
      expect(await orders.validateStream(chunks(Buffer.from(xml), rng.int(1, 200)))).toEqual(
        errors,
      );
      const inForm = load(orders.schema, xml).errors();
      if (inForm.length === 1 && inForm[0].rule !== 'order') expect(errors, xml).toEqual(inForm);
      else expect(errors.length > 0, xml).toBe(inForm.length > 0);
    }
  });

  test('may be of any kind and encoding', async () => {
    const xml = orderXml.replace('19.90', '-1');
    for (const source of [
      Readable.from(chunks(iconv.encode(xml, 'utf16'), 7)),
      new Blob([iconv.encode(xml.replace('UTF-8', 'ISO-8859-1'), 'latin1')]),
      new Response(xml).body,
    ]) {
      expect(await orders.validateStream(source)).toMatchObject([
        { path: '/Order/Line[1]/Price', line: 11 },
      ]);
    }
  });

  test('is left at maxErrors, at an abort, and at a value past maxBytes', async () => {
    let closed = 0;
    function* endless(piece) {
      try {
        yield orderXml.replace('</Order>', '<Note>');
        for (;;) yield piece;
      } finally {
        closed++;
      }
    }
    expect(await orders.validateStream(endless('<x/>'), { maxErrors: 3 })).toHaveLength(3);
    for (const piece of ['text', 'text<!---->'])
      await expect(orders.validateStream(endless(piece), { maxBytes: 1000 })).rejects.toThrow(
        sundryError('ERR_LIMIT_EXCEEDED', 'maxBytes'),
      );
    expect(closed).toBe(3);
    await expect(
      orders.validateStream(orderXml, { signal: AbortSignal.abort('stop') }),
    ).rejects.toBe('stop');
  });
});
