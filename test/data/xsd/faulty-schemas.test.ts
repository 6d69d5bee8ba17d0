import { compileXsd, createXsdForm, parseXsd } from 'sundrykit/data/xsd';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { derived, leaf, rootOf, sequence, xmllint, xsd } from './support.js';

const simple = (name, base, facets = '', more = '') =>
  `<xs:simpleType name="${name}" ${more}><xs:restriction base="${base}">${facets}</xs:restriction></xs:simpleType>`;
const base = (more = '') =>
  `<xs:complexType name="B" ${more}>${sequence(leaf('a'))}</xs:complexType>`;

test.each([
  ['the type T is not declared', '<xs:element name="r" type="T"/>'],
  ['the prefix of p:T is not declared', '<xs:element name="r" type="p:T"/>'],
  ['T is defined by itself', simple('T', 'T')],
  ['a is declared twice', leaf('a') + leaf('a')],
  ['minOccurs 2 is above maxOccurs 1', rootOf(sequence(leaf('a', 'minOccurs="2"')))],
  [
    'the default "abc" must be a whole number',
    rootOf('<xs:attribute name="n" type="xs:int" default="abc"/>'),
  ],
  [
    'minInclusive 9 conflicts with maxInclusive 1',
    simple('T', 'xs:int', '<xs:minInclusive value="9"/><xs:maxInclusive value="1"/>'),
  ],
  [
    'the type xs:strng is not declared',
    `${leaf('r')}<xs:complexType name="Unused">${sequence('<xs:element name="a" type="xs:strng"/>')}</xs:complexType>`,
  ],
  [
    'maxLength 9 does not narrow',
    simple('A', 'xs:string', '<xs:maxLength value="5"/>') +
      simple('B', 'A', '<xs:maxLength value="9"/>'),
  ],
  ['A is final', simple('A', 'xs:string', '', 'final="restriction"') + simple('B', 'A')],
  ['B is final', base('final="#all"') + rootOf(derived('complex', 'extension', 'B'))],
  [
    'the attribute x is not in the base',
    base() +
      rootOf(
        derived('complex', 'restriction', 'B', `${sequence(leaf('a'))}<xs:attribute name="x"/>`),
      ),
  ],
  [
    'the type of b must be derived',
    `${leaf('a')}<xs:element name="b" type="xs:date" substitutionGroup="a"/>`,
  ],
  ['xs:sequence cannot follow xs:attribute', rootOf('<xs:attribute name="x"/><xs:sequence/>')],
  ['xs:element cannot have the attribute minOcurs', rootOf(sequence(leaf('a', 'minOcurs="0"')))],
  [
    '"../a" is not an XPath',
    '<xs:element name="r"><xs:key name="k"><xs:selector xpath="../a"/><xs:field xpath="."/></xs:key></xs:element>',
  ],
])('as by xmllint, a schema is refused with its file and line: %s', async (message, body) => {
  await expect(xmllint(xsd(body), ['<r/>'])).rejects.toThrow();
  const read = () =>
    parseXsd(xsd('<xs:include schemaLocation="part.xsd"/>'), { resolve: () => xsd(`\n\n${body}`) });
  expect(read).toThrow(sundryError('ERR_INVALID_XSD', `part.xsd, line 3: ${message}`));
});

test.each([
  ['xs:assert', rootOf('<xs:assert test="true()"/>')],
  ['notNamespace', rootOf('<xs:anyAttribute notNamespace="urn:a"/>')],
])('%s, of XSD 1.1, is refused by name', (feature, body) => {
  expect(() => parseXsd(xsd(body))).toThrow(sundryError('ERR_UNSUPPORTED_XSD', feature));
});

test.each([
  ['more than one part can take a', rootOf(sequence(leaf('a', 'minOccurs="0"'), leaf('a')))],
  [
    'not a restriction of that of B',
    base() + rootOf(derived('complex', 'restriction', 'B', sequence(leaf('a', 'maxOccurs="2"')))),
  ],
])('only a strict reading refuses this: %s', (message, body) => {
  expect(compileXsd(xsd(body)).validate('<r><a>1</a><a>1</a></r>')).toEqual([]);
  expect(() => parseXsd(xsd(body), { strictness: 'strict' })).toThrow(
    sundryError('ERR_INVALID_XSD', message),
  );
});

test('a lenient reading takes what is clear, and still names a file that is needed', () => {
  const sloppy = `<xs:include schemaLocation="gone.xsd"/>${rootOf(`<xs:attribute name="n" type="xs:int" default="abc"/>${sequence(leaf('a'))}`)}`;
  const read = (body) => compileXsd(xsd(body), { strictness: 'lenient' });
  expect(read(sloppy).validate('<r><a>x</a></r>')).toMatchObject([{ path: '/r/a', rule: 'type' }]);
  expect(() => read(`${sloppy}<xs:element name="b" type="T"/>`)).toThrow(
    sundryError('ERR_INVALID_XSD', 'needs gone.xsd'),
  );
});

test('JSON of a later version is refused', () => {
  expect(() => createXsdForm({ ...parseXsd(xsd(leaf('r'))), version: 3 })).toThrow(
    sundryError('ERR_UNSUPPORTED_XSD', 'version 3'),
  );
});
