// Slow: each case starts xmllint twice.
import { compileXsd, createXsdForm, parseXsd } from 'sundrykit/data/xsd';
import { expect, test } from 'vitest';
import {
  XSI,
  compareVerdicts,
  derived,
  faults,
  leaf,
  load,
  rootOf,
  sequence,
  xmllint,
  xsd,
} from './support.js';

const r = (content, attributes = '') => `<r ${XSI} ${attributes}>${content}</r>`;
const type = (name, body, more = '') =>
  `<xs:complexType name="${name}" ${more}>${body}</xs:complexType>`;
const constraint = (tag, name, selector, fields, more = '') =>
  `<xs:${tag} name="${name}" ${more}><xs:selector xpath="${selector}"/>${fields.map((field) => `<xs:field xpath="${field}"/>`).join('')}</xs:${tag}>`;
const rows = (
  name,
  inner = '',
) => `<xs:element name="${name}" minOccurs="0" maxOccurs="unbounded"><xs:complexType>
  ${sequence(leaf('v', 'minOccurs="0" maxOccurs="2"'))}<xs:attribute name="i" type="xs:decimal"/><xs:attribute name="s" default="x"/>
  </xs:complexType>${inner}</xs:element>`;
const keyed = (content, constraints) =>
  `<xs:element name="r"><xs:complexType>${sequence(content)}</xs:complexType>${constraints}</xs:element>`;
const shapes = (more = '') =>
  type('Shape', sequence(leaf('id')), more) +
  type('Circle', derived('complex', 'extension', 'Shape', sequence(leaf('radius')))) +
  type('Dot', derived('complex', 'restriction', 'Shape', sequence(leaf('id', 'fixed="0"')))) +
  type('Other', sequence(leaf('id')));
const CIRCLE = r('<id>1</id><radius>2</radius>', 'xsi:type="Circle"');
const DOT = r('<id>0</id>', 'xsi:type="Dot"');
const group = (head) =>
  `${shapes()}<xs:element name="shape" type="Shape" ${head}/><xs:element name="circle" type="Circle" substitutionGroup="shape"/>
  <xs:element name="ring" substitutionGroup="circle"/><xs:element name="dot" type="Dot" substitutionGroup="shape"/>
  ${rootOf(sequence('<xs:element ref="shape" maxOccurs="2"/>'))}`;
const [shape, circle, ring, dot] = ['shape', 'circle', 'ring', 'dot'].map(
  (name) => `<${name}><id>0</id>${/circle|ring/.test(name) ? '<radius>2</radius>' : ''}</${name}>`,
);
const twice = (first, second) =>
  rootOf(
    `<xs:choice>${sequence('<xs:element name="card"/>', leaf('kind', first))}${sequence('<xs:element name="iban"/>', leaf('kind', second))}</xs:choice>`,
  );

// A schema, the documents that it accepts, those that it refuses, and its other files.
const CASES = {
  'unique, by value and not by spelling': [
    keyed(rows('a'), constraint('unique', 'u', 'a', ['@i'])),
    [r('<a i="1"/><a i="2"/><a/><a/>')],
    [r('<a i="1"/><a i="01.0"/>')],
  ],
  'a key of several fields, one with a default': [
    keyed(rows('a'), constraint('key', 'k', './/a', ['v', '@s'])),
    [r('<a><v>1</v></a><a s="y"><v>1</v></a>')],
    [r('<a/>'), r('<a><v>1</v><v>2</v></a>'), r('<a><v>1</v></a><a s="x"><v>1</v></a>')],
  ],
  'a keyref, before or after its key': [
    keyed(
      rows('b') + rows('a') + rows('c'),
      constraint('key', 'k', 'a', ['@i']) + constraint('keyref', 'f', 'b | c', ['v'], 'refer="k"'),
    ),
    [r('<b><v>1</v></b><b/><a i="1.0"/><c><v>1</v></c>')],
    [r('<b><v>2</v></b><a i="1"/>'), r('<a i="1"/><c><v>2</v></c>')],
  ],
  'keys of inner elements': [
    keyed(
      rows('a', constraint('key', 'k', 'v', ['.'])) + rows('b'),
      constraint('keyref', 'f', 'b', ['@i'], 'refer="k"'),
    ),
    [r('<a><v>1</v></a><a><v>2</v></a><b i="2"/>')],
    [
      r('<a><v>1</v><v>1</v></a>'),
      r('<a><v>1</v></a><b i="2"/>'),
      r('<a><v>1</v></a><a><v>1</v></a><b i="1"/>'),
    ],
  ],
  'an abstract type': [
    `${shapes('abstract="true"')}<xs:element name="r" type="Shape"/>`,
    [CIRCLE, DOT],
    [
      r('<id>1</id>'),
      ...['Shape', 'Circle', 'Dot', 'Other', 'None', 'p:Dot'].map((name) =>
        r('<id>1</id>', `xsi:type="${name}"`),
      ),
    ],
  ],
  'block on an element': [
    `${shapes()}<xs:element name="r" type="Shape" block="extension"/>`,
    [DOT],
    [CIRCLE],
  ],
  'block on a type': [
    `${shapes('block="restriction"')}<xs:element name="r" type="Shape"/>`,
    [CIRCLE],
    [DOT],
  ],
  'xsi:type with its namespace': [
    '<xs:element name="r" type="xs:string"/>',
    [r('x', 'xsi:type="xs:string"'), r('x', 'xsi:type="xs:NCName"')],
    [
      r('x', 'xmlns:q="urn:q" xsi:type="q:string"'),
      r('1', 'xsi:type="xs:int"'),
      r('1', 'xsi:type="xs:NCName"'),
    ],
  ],
  'xsi:type on an element without a type': [
    '<xs:element name="r"/>',
    [r('x', 'xsi:type="xs:string"')],
    [r('x', 'xsi:type="xs:int"')],
  ],
  'xsi:type under a lax wildcard': [
    rootOf(sequence('<xs:any processContents="lax"/>')),
    [r('<z xsi:type="xs:int">1</z>')],
    [r('<z xsi:type="xs:int">x</z>'), r('<y><z xsi:type="xs:int">x</z></y>')],
  ],
  'a substitution group': [
    group(''),
    [r(shape + ring), r(dot + circle)],
    [r(dot + dot + dot), r('<ring><id>1</id></ring>')],
  ],
  'an abstract head': [group('abstract="true"'), [r(ring)], [r(shape), shape]],
  'a head that blocks extension': [
    group('block="extension"'),
    [r(dot + shape)],
    [r(circle), r(ring)],
  ],
  'a head that blocks substitution': [group('block="substitution"'), [r(shape)], [r(dot)]],
  'one name with two fixed values': [
    twice('fixed="1"', 'fixed="2"'),
    [r('<iban/><kind>2</kind>'), r('<card/><kind>1</kind>')],
    [r('<iban/><kind>1</kind>')],
  ],
  'one name that is nillable in one place': [
    twice('', 'nillable="true"'),
    [r('<iban/><kind xsi:nil="true"/>')],
    [r('<card/><kind xsi:nil="true"/>')],
  ],
  QNames: [
    `<xs:element name="r" xmlns:a="urn:a"><xs:simpleType><xs:restriction base="xs:QName"><xs:enumeration value="a:x"/><xs:enumeration value="y"/></xs:restriction></xs:simpleType></xs:element>`,
    [r('b:x', 'xmlns:b="urn:a"'), r('y')],
    [r('a:x'), r('a:x', 'xmlns:a="urn:b"'), r('x')],
  ],
  notations: [
    `<xs:notation name="png" public="image/png"/>${rootOf('<xs:attribute name="n"><xs:simpleType><xs:restriction base="xs:NOTATION"><xs:enumeration value="png"/></xs:restriction></xs:simpleType></xs:attribute>')}`,
    [r('', 'n="png"')],
    [r('', 'n="gif"')],
  ],
  redefine: [
    `<xs:redefine schemaLocation="old.xsd">${type('T', derived('complex', 'extension', 'T', sequence(leaf('c'))))}
      <xs:group name="G">${sequence('<xs:group ref="G"/>', leaf('b'))}</xs:group></xs:redefine>`,
    [r('<a>1</a><b>1</b><c>1</c>')],
    [r('<a>1</a>'), r('<a>1</a><b>1</b>')],
    {
      'old.xsd': xsd(
        `<xs:group name="G">${sequence(leaf('a'))}</xs:group>${type('T', '<xs:group ref="G"/>')}<xs:element name="r" type="T"/>`,
      ),
    },
  ],
  'a root from an imported file': [
    `<xs:import namespace="urn:o" schemaLocation="o.xsd"/>${leaf('r')}`,
    ['<h xmlns="urn:o">1</h>'],
    ['<h xmlns="urn:o">x</h>', '<h>1</h>'],
    { 'o.xsd': xsd(leaf('h'), 'targetNamespace="urn:o"') },
  ],
  'one name in two namespaces': [
    `<xs:import namespace="urn:o" schemaLocation="o.xsd"/>${rootOf(sequence(leaf('h'), '<xs:element xmlns:o="urn:o" ref="o:h"/>'))}`,
    [r('<h>1</h><h xmlns="urn:o">2</h>')],
    [r('<h>1</h><h>2</h>')],
    { 'o.xsd': xsd(leaf('h'), 'targetNamespace="urn:o"') },
  ],
};

test.each(Object.keys(CASES))(
  "%s: our verdicts are xmllint's, also by way of JSON",
  async (name) => {
    const [body, good, bad, files = {}] = CASES[name];
    expect(await compareVerdicts(xsd(body), [...good, ...bad], files)).toEqual({
      differences: [],
      accepted: good.length,
    });
    const schema = parseXsd(xsd(body), { resolve: (location) => files[location] });
    const copies = good.map((xml) => {
      const copy = createXsdForm(schema);
      copy.setJsonForm(load(schema, xml).getForm(true));
      expect(faults(copy), xml).toEqual([]);
      return copy.toXml();
    });
    expect(await xmllint(xsd(body), copies, files)).not.toContain(false);
  },
);

test('the errors of keys name the element and the value', () => {
  const form = load(
    xsd(CASES['a keyref, before or after its key'][0]),
    r('<b><v>7</v></b><a i="1"/><a i="1.0"/><a/>'),
  );
  expect(form.errors().map(({ path, rule, expected }) => `${path} ${rule} ${expected}`)).toEqual([
    '/r/a[2] unique 1.0',
    '/r/a[3] key @i',
    '/r/b[1] keyref 7',
  ]);
});

test('a schema with no global element loads, and checks a root by its xsi:type', () => {
  const compiled = compileXsd(xsd(shapes()));
  expect(compiled.schema.schemaElement).toEqual([]);
  expect(compiled.validate(CIRCLE)).toEqual([]);
  expect(compiled.validate(r(''))).toMatchObject([{ path: '/r', rule: 'unknown' }]);
  const form = load(compiled.schema, CIRCLE);
  form.set('radius', 'wide');
  expect(faults(form)).toEqual(['/r/radius type']);
});

test('a derived type is chosen by its name, and then its fields can be set', async () => {
  const source = xsd(
    `${shapes('abstract="true"')}${rootOf(sequence('<xs:element name="s" type="Shape"/>'))}`,
    'targetNamespace="urn:s" xmlns="urn:s"',
  );
  const form = createXsdForm(parseXsd(source));
  form.set('s/id', 1);
  expect(faults(form)).toEqual(['/r/s abstract']);
  expect(() => form.set('s/radius', 2)).toThrow('which the schema does not have');
  form.set('s/@xsi:type', 'Circle');
  expect(faults(form)).toEqual(['/r/s/radius minOccurs']);
  form.set('s/radius', 2);
  expect(form.get('s')).toEqual({ '@xsi:type': '{urn:s}Circle', id: '1', radius: '2' });
  expect(await xmllint(source, [form.toXml()])).toEqual([true]);
});

test('setting a substitute drops the element that it stands for', () => {
  const form = load(xsd(group('').replace(' maxOccurs="2"', '')), r(shape));
  form.set('dot/id', 0);
  expect([form.getForm(true), faults(form)]).toEqual([{ r: { dot: { id: '0' } } }, []]);
});

test("a wildcard's content takes along the prefixes that its values need", () => {
  const schema = xsd(CASES['xsi:type under a lax wildcard'][0]);
  const form = load(schema, r('<z xsi:type="xs:int">1</z>'));
  form.set('#any', form.get('#any').replace('>1<', '>x<'));
  expect(faults(form)).toEqual(['/r/#any type']);
});

test('an ENTITY must be declared, and its declaration is written back', () => {
  const schema = xsd('<xs:element name="r" type="xs:ENTITY"/>');
  const doctype =
    '<!DOCTYPE r [<!NOTATION png SYSTEM "png"><!ENTITY logo SYSTEM "logo.png" NDATA png>]>';
  expect(faults(load(schema, load(schema, `${doctype}<r>logo</r>`).toXml()))).toEqual([]);
  expect(faults(load(schema, `${doctype}<r>icon</r>`))).toEqual(['/r entity']);
});

test('JSON of version 1 tells the namespaces of xsi:type apart', () => {
  const schema = { namespace: '', schemaElement: { name: 'r', dataType: 'string' } };
  expect(faults(load(schema, r('x', 'xsi:type="xs:string"')))).toEqual([]);
  expect(load(schema, r('x', 'xmlns:q="urn:q" xsi:type="q:string"')).isValid()).toBe(false);
});

// With a cubic algorithm, these would take hours.
test.each([
  [[1, 999], [1, 999], [10_000], []],
  [[1, 50], [1, 200], [10_000], [10_001]],
  [
    [100, 120],
    [100, 110],
    [10_000, 13_200],
    [9999, 13_201],
  ],
  [[7, 7], [1, 100_000], [60_004], []],
])(
  '%j of an element, %j times over, is counted in linear time',
  (inner, outer, good, bad) => {
    const occurs = ([min, max]) => `minOccurs="${min}" maxOccurs="${max}"`;
    const content = compileXsd(
      xsd(
        rootOf(
          `<xs:sequence ${occurs(outer)}><xs:element name="a" ${occurs(inner)}/></xs:sequence>`,
        ),
      ),
    );
    const pattern = compileXsd({
      namespace: '',
      schemaElement: { name: 'r', pattern: `(.{${inner}}\\n?){${outer}}` },
    });
    for (const count of [...good, ...bad]) {
      const verdicts = [
        content.validate(r('<a/>'.repeat(count))),
        pattern.validate(r('a'.repeat(count))),
      ];
      expect(verdicts.map((errors) => errors.length === 0)).toEqual(
        Array(2).fill(good.includes(count)),
      );
    }
  },
  60_000,
);
