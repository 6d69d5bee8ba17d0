import { createRng } from 'sundrykit';
import { createXsdForm, parseXsd } from 'sundrykit/data/xsd';
import { describe, expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import {
  XSI,
  compareVerdicts,
  derived,
  faults,
  leaf,
  sequence,
  load,
  orderXsd,
  rootOf,
  xsd,
} from './support.js';

const BASE = `<xs:complexType name="B">${sequence(leaf('a'), leaf('b', 'minOccurs="0"'))}<xs:attribute name="x" type="xs:int"/></xs:complexType>`;

// A schema, the documents that it accepts, and those that it refuses. `ab` stands for <r><a>1</a><b>1</b></r>.
const CASES = {
  all: [
    rootOf(`<xs:all>${leaf('a')}${leaf('b')}${leaf('c', 'minOccurs="0"')}</xs:all>`),
    ['ab', 'cba'],
    ['a', 'aba', 'ac'],
  ],
  'a repeating sequence': [
    rootOf(`<xs:sequence maxOccurs="2">${leaf('a')}${leaf('b')}</xs:sequence>`),
    ['ab', 'abab'],
    ['aabb', 'aba', 'ababab'],
  ],
  'a name in two branches': [
    rootOf(`<xs:choice>${sequence(leaf('a'), leaf('b', 'minOccurs="0"'))}${leaf('b')}</xs:choice>`),
    ['a', 'ab', 'b'],
    ['', 'ba', 'bb'],
  ],
  extension: [
    BASE + rootOf(derived('complex', 'extension', 'B', sequence(leaf('c')))),
    ['ac', 'abc', '<r x="1"><a>1</a><c>1</c></r>'],
    ['c', 'ca', 'ab'],
  ],
  restriction: [
    BASE +
      rootOf(
        derived(
          'complex',
          'restriction',
          'B',
          `${sequence(leaf('a'))}<xs:attribute name="x" use="prohibited"/>`,
        ),
      ),
    ['a'],
    ['ab', '<r x="1"><a>1</a></r>'],
  ],
  'restricted simple content': [
    `<xs:complexType name="B">${derived('simple', 'extension', 'xs:int', '<xs:attribute name="x" use="required"/>')}</xs:complexType>` +
      rootOf(derived('simple', 'restriction', 'B', '<xs:maxInclusive value="5"/>')),
    ['<r x="">5</r>'],
    ['<r>5</r>', '<r x="">6</r>', '<r x="">5<a/></r>'],
  ],
  'groups and references': [
    `${leaf('a')}<xs:group name="G">${sequence('<xs:element ref="a"/>', leaf('b'))}</xs:group><xs:attribute name="x" type="xs:int" fixed="1"/>
    <xs:attributeGroup name="H"><xs:attribute ref="x"/></xs:attributeGroup>${rootOf('<xs:group ref="G" minOccurs="0" maxOccurs="2"/><xs:attributeGroup ref="H"/>')}`,
    ['', 'abab', '<r x="01"/>', '<a>1</a>'],
    ['a', '<r x="2"/>', '<b>1</b>'],
  ],
  recursion: [
    rootOf(sequence(leaf('a'), '<xs:element ref="r" minOccurs="0"/>')),
    ['<r><a>1</a><r><a>1</a><r><a>1</a></r></r></r>'],
    ['<r><a>1</a><r><a>1</a><r><a>x</a></r></r></r>'],
  ],
  'a lax wildcard': [
    leaf('a') + rootOf(sequence('<xs:any processContents="lax"/>')),
    ['a', 'z'],
    ['', 'zz', '<r><a>x</a></r>', '<r><z><a>x</a></z></r>'],
  ],
  'a strict wildcard': [leaf('a') + rootOf(sequence('<xs:any/>')), ['a'], ['z']],
  'wildcards for other namespaces': [
    rootOf(
      `${sequence('<xs:any namespace="##other" processContents="skip" minOccurs="0"/>')}<xs:anyAttribute namespace="urn:p" processContents="skip"/>`,
    ),
    ['<r xmlns:p="urn:p" p:x="1"><p:a/></r>'],
    ['a', '<r x="1"/>'],
  ],
  'defaults, fixed values and nil': [
    rootOf(
      sequence(leaf('a', 'default="1" nillable="true"'), leaf('b', 'fixed="1" minOccurs="0"')),
    ),
    [
      '<r><a/><b/></r>',
      `<r ${XSI}><a xsi:nil="true"/></r>`,
      `<r ${XSI}><a xsi:type="xs:int">1</a></r>`,
    ],
    [
      '<r><a/><b>2</b></r>',
      `<r ${XSI}><a xsi:nil="true">1</a></r>`,
      `<r ${XSI}><a/><b xsi:nil="true"/></r>`,
    ],
  ],
  'mixed, untyped and empty elements': [
    `<xs:element name="r"><xs:complexType mixed="true">${sequence('<xs:element name="a"/><xs:element name="b" minOccurs="0"><xs:complexType/></xs:element>')}</xs:complexType></xs:element>`,
    ['<r>x<a y="1">y<z/></a>z<b/></r>'],
    ['<r>x</r>', '<r><a/><b>x</b></r>', '<r><a/><b> </b></r>'],
  ],
  IDs: [
    rootOf(
      sequence(
        '<xs:element name="a" maxOccurs="2"><xs:complexType><xs:attribute name="i" type="xs:ID"/></xs:complexType></xs:element>',
      ),
    ),
    ['<r><a i="x"/><a i="y"/></r>'],
    ['<r><a i="x"/><a i="x"/></r>'],
  ],
};
const spell = (short) =>
  short.includes('<') ? short : `<r>${short.replace(/./g, '<$&>1</$&>')}</r>`;

test.each(Object.keys(CASES))("%s: our verdicts are xmllint's", async (name) => {
  const [body, good, bad] = CASES[name];
  expect(await compareVerdicts(xsd(body), [...good, ...bad].map(spell))).toEqual({
    differences: [],
    accepted: good.length,
  });
  for (const xml of good.map(spell)) {
    const copy = createXsdForm(parseXsd(xsd(body)));
    copy.setJsonForm(load(xsd(body), xml).getForm(true));
    expect(faults(copy), xml).toEqual([]);
  }
});

test('random content models accept what the same regular expression matches', () => {
  const rng = createRng('content');
  const pick = (items) => items[rng.int(0, items.length - 1)];
  const particle = (depth) => {
    const [min, max] = pick([
      [1, 1],
      [1, 1],
      [0, 1],
      [1, 2],
      [2, 3],
      [0, ''],
    ]);
    const occurs = `minOccurs="${min}" maxOccurs="${max || 'unbounded'}"`;
    const name = pick('abc');
    if (depth === 0) return [leaf(name, occurs), `${name}{${min},${max}}`];
    const [tag, joint] = pick([
      ['sequence', ''],
      ['choice', '|'],
    ]);
    const parts = Array.from({ length: rng.int(1, 3) }, () => particle(rng.int(0, depth - 1)));
    return [
      `<xs:${tag} ${occurs}>${parts.map(([part]) => part).join('')}</xs:${tag}>`,
      `(${parts.map(([, part]) => part).join(joint)}){${min},${max}}`,
    ];
  };
  for (let round = 0; round < 200; round++) {
    const [content, expression] = particle(2);
    const form = load(xsd(rootOf(content)), '<r/>');
    for (let i = 0; i < 25; i++) {
      const children = Array.from({ length: rng.int(0, 5) }, () => pick('abc')).join('');
      form.loadXml(spell(children));
      expect(form.isValid(), `${expression} on ${children}`).toBe(
        new RegExp(`^${expression}$`).test(children),
      );
    }
  }
});

test("the result is plain JSON in xsd-ui's shape", () => {
  const schema = parseXsd(orderXsd);
  expect(JSON.parse(JSON.stringify(schema))).toStrictEqual(schema);
  expect(schema).toMatchObject({
    namespace: 'urn:example:order',
    schemaElement: { name: 'Order' },
  });
  expect(schema.schemaElement.elements[0]).toMatchObject({
    name: 'Reference',
    xpath: '/Order/Reference',
    dataType: 'string',
    minOccurs: 1,
    maxOccurs: 1,
    maxLength: 70,
  });
  const [line] = schema.schemaElement.elements.filter(({ name }) => name === 'Line');
  expect(line.elements.at(-1)).toMatchObject({ name: 'Part', typeRef: 'Line' });
  expect(schema.types.Line.elements).toHaveLength(3);
});

test('types that double at each of 60 levels are not all written out', () => {
  const types = Array.from({ length: 60 }, (_, i) => {
    const child = (name) =>
      `<xs:element name="${name}" type="${i < 59 ? `T${i + 1}` : 'xs:int'}" minOccurs="0"/>`;
    return `<xs:complexType name="T${i}">${sequence(child('a'), child('b'))}</xs:complexType>`;
  });
  const form = load(
    xsd(`<xs:element name="r" type="T0"/>${types.join('')}`),
    `<r>${'<b>'.repeat(60)}x${'</b>'.repeat(60)}</r>`,
  );
  expect(faults(form)).toEqual([`/r${'/b'.repeat(60)} type`]);
});

test('in a sequence of 600 elements, each one that is missing is named', () => {
  const leaves = Array.from({ length: 600 }, (_, i) => leaf(`e${i}`));
  const form = load(xsd(rootOf(sequence(...leaves))), '<r><e599>1</e599></r>');
  expect(faults(form)).toEqual(leaves.slice(1).map((_, i) => `/r/e${i} minOccurs`));
});

describe('several files', () => {
  const main = xsd(
    `<xs:include schemaLocation="parts/local.xsd"/><xs:import namespace="urn:o" schemaLocation="other.xsd"/>
    ${rootOf(sequence('<xs:element name="a" type="Small"/><xs:element ref="o:b"/>'))}`,
    'targetNamespace="urn:m" xmlns="urn:m" xmlns:o="urn:o"',
  );
  const files = {
    'parts/local.xsd': xsd(
      '<xs:include schemaLocation="../base.xsd"/><xs:simpleType name="Small"><xs:restriction base="Base"><xs:maxInclusive value="5"/></xs:restriction></xs:simpleType>',
    ),
    'base.xsd': xsd('<xs:simpleType name="Base"><xs:restriction base="xs:int"/></xs:simpleType>'),
    'other.xsd': xsd(leaf('b'), 'targetNamespace="urn:o"'),
  };

  test('each element is written in its own namespace', async () => {
    const form = createXsdForm(parseXsd(main, { resolve: (location) => files[location] }));
    form.setJsonForm({ b: 2, a: 1 });
    const xml = form.toXml();
    const flat = { ...files, 'local.xsd': files['parts/local.xsd'].replace('../', '') };
    delete flat['parts/local.xsd'];
    const documents = [xml, xml.replace('>1<', '>6<'), xml.replace(' xmlns=""', '')];
    expect(await compareVerdicts(main.replace('parts/', ''), documents, flat)).toEqual({
      differences: [],
      accepted: 1,
    });
  });

  test('a file that is not given is named', () => {
    expect(() => parseXsd(main)).toThrow(sundryError('ERR_INVALID_XSD', 'needs parts/local.xsd'));
  });

  test('files may include one another', () => {
    const circle = {
      'a.xsd': xsd(`<xs:include schemaLocation="b.xsd"/>${leaf('a')}`),
      'b.xsd': xsd(`<xs:include schemaLocation="a.xsd"/>${leaf('b')}`),
    };
    const { schemaElement } = parseXsd(circle['a.xsd'], {
      resolve: (location) => circle[location],
    });
    expect(schemaElement.map(({ name }) => name)).toEqual(['a', 'b']);
  });

  test('xml:lang needs no file', () => {
    const schema = xsd(
      `<xs:import namespace="http://www.w3.org/XML/1998/namespace"/>${rootOf('<xs:attribute ref="xml:lang"/>')}`,
    );
    expect(faults(load(schema, '<r xml:lang="en-GB"/>'))).toEqual([]);
    expect(faults(load(schema, '<r xml:lang="?"/>'))).toEqual(['/r/@xml:lang type']);
  });
});
