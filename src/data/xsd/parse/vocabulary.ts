// All of XSD that is understood. Whatever else a file holds is refused, used or not.
import { getOwn } from '../../../core/values/record.js';
import type { XsdNode } from './source.js';

export const FACETS = [
  'length',
  'minLength',
  'maxLength',
  'minInclusive',
  'maxInclusive',
  'minExclusive',
  'maxExclusive',
  'totalDigits',
  'fractionDigits',
  'whiteSpace',
] as const;

const OCCURS = 'minOccurs maxOccurs';
const ATTRIBUTES = 'attribute attributeGroup anyAttribute';
const CONTENT = `sequence choice all group ${ATTRIBUTES}`;
const PARTICLES = 'element group sequence choice any';
const ALL_FACETS = `${FACETS.join(' ')} pattern enumeration`;

/** For each element, its attributes and its children. */
const VOCABULARY: Readonly<Record<string, readonly [string, string]>> = {
  schema: [
    'targetNamespace version elementFormDefault attributeFormDefault blockDefault finalDefault',
    'include import element attribute simpleType complexType group attributeGroup',
  ],
  include: ['schemaLocation', ''],
  import: ['schemaLocation namespace', ''],
  element: [
    `name ref type form default fixed nillable abstract block final ${OCCURS}`,
    'simpleType complexType',
  ],
  attribute: ['name ref type form default fixed use', 'simpleType'],
  complexType: ['name mixed abstract block final', `simpleContent complexContent ${CONTENT}`],
  simpleContent: ['', 'extension restriction'],
  complexContent: ['mixed', 'extension restriction'],
  extension: ['base', CONTENT],
  restriction: ['base', `simpleType ${CONTENT} ${ALL_FACETS}`],
  simpleType: ['name final', 'restriction list union'],
  list: ['itemType', 'simpleType'],
  union: ['memberTypes', 'simpleType'],
  sequence: [OCCURS, PARTICLES],
  choice: [OCCURS, PARTICLES],
  all: [OCCURS, 'element'],
  group: [`name ref ${OCCURS}`, 'sequence choice all'],
  attributeGroup: ['name ref', ATTRIBUTES],
  any: [`namespace processContents ${OCCURS}`, ''],
  anyAttribute: ['namespace processContents', ''],
};
const FACET = ['value fixed', ''];
const KEYWORDS: Readonly<Record<string, string>> = {
  use: 'optional required prohibited',
  form: 'qualified unqualified',
  elementFormDefault: 'qualified unqualified',
  attributeFormDefault: 'qualified unqualified',
  processContents: 'strict lax skip',
};

const lists = (words: string, word: string): boolean => words.split(' ').includes(word);

export function checkVocabulary(node: XsdNode): void {
  const { tag, parent } = node;
  const entry = getOwn(VOCABULARY, tag) ?? (lists(ALL_FACETS, tag) ? FACET : undefined);
  if (!entry) throw node.unsupported(`xs:${tag}`);
  if (parent && !lists(VOCABULARY[parent.tag]?.[1] ?? '', tag)) {
    throw node.invalid(`xs:${tag} cannot stand in xs:${parent.tag}`);
  }
  for (const [name, value] of Object.entries(node.attributes)) {
    if (name !== 'id' && !lists(entry[0], name)) throw node.unsupported(`${name} on xs:${tag}`);
    const keywords = getOwn(KEYWORDS, name);
    if (keywords && !lists(keywords, value!)) {
      throw node.invalid(`${name} must be one of ${keywords.replaceAll(' ', ', ')}, got ${value}`);
    }
  }
  if (tag === 'element' && node.flag('abstract')) throw node.unsupported('an abstract element');
}
