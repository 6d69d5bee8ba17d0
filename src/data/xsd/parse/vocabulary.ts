// What each element of an XSD file may have and hold, as the schema for schemas says.
import { getOwn } from '../../../core/values/record.js';
import { LOCAL_NAME, XML_NAMESPACE, XSD_NAMESPACE } from '../../xml/names.js';
import type { XmlAttribute, XmlTag } from '../../xml/tree.js';
import { BUILT_INS } from '../values/built-ins.js';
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
const ATTRIBUTES = 'attribute|attributeGroup* anyAttribute';
const CONTENT = `group|all|choice|sequence ${ATTRIBUTES}`;
const PARTICLES = 'element|group|choice|sequence|any*';
const RESTRICTION = `simpleType ${FACETS.join('|')}|pattern|enumeration*`;
const ELEMENT = 'simpleType|complexType unique|key|keyref*';
const DEFINITIONS = 'simpleType|complexType|group|attributeGroup';

// Each entry has the attributes, and the children in their order, where * marks those that may
// repeat. An annotation may come first in all. A key names the parent too where that matters.
const GRAMMAR: Readonly<Record<string, readonly [string, string]>> = {
  schema: [
    'targetNamespace version elementFormDefault attributeFormDefault blockDefault finalDefault',
    `include|import|redefine|annotation* ${DEFINITIONS}|element|attribute|notation|annotation*`,
  ],
  include: ['schemaLocation', ''],
  import: ['schemaLocation namespace', ''],
  redefine: ['schemaLocation', `${DEFINITIONS}|annotation*`],
  notation: ['name public system', ''],
  annotation: ['', 'appinfo|documentation*'],
  appinfo: ['source', ''],
  documentation: ['source', ''],
  'schema element': [
    'name type default fixed nillable abstract block final substitutionGroup',
    ELEMENT,
  ],
  element: [`name type form default fixed nillable block ${OCCURS}`, ELEMENT],
  'element ref': [`ref ${OCCURS}`, ''],
  'schema attribute': ['name type default fixed', 'simpleType'],
  attribute: ['name type form default fixed use', 'simpleType'],
  'attribute ref': ['ref default fixed use', ''],
  'schema complexType': [
    'name mixed abstract block final',
    `simpleContent|complexContent|${CONTENT}`,
  ],
  complexType: ['mixed', `simpleContent|complexContent|${CONTENT}`],
  simpleContent: ['', 'extension|restriction'],
  complexContent: ['mixed', 'extension|restriction'],
  'simpleContent extension': ['base', ATTRIBUTES],
  'simpleContent restriction': ['base', `${RESTRICTION} ${ATTRIBUTES}`],
  extension: ['base', CONTENT],
  'complexContent restriction': ['base', CONTENT],
  restriction: ['base', RESTRICTION],
  'schema simpleType': ['name final', 'restriction|list|union'],
  simpleType: ['', 'restriction|list|union'],
  list: ['itemType', 'simpleType'],
  union: ['memberTypes', 'simpleType*'],
  'schema group': ['name', 'all|choice|sequence'],
  group: [`ref ${OCCURS}`, ''],
  'group sequence': ['', PARTICLES],
  'group choice': ['', PARTICLES],
  'group all': ['', 'element*'],
  sequence: [OCCURS, PARTICLES],
  choice: [OCCURS, PARTICLES],
  all: [OCCURS, 'element*'],
  'schema attributeGroup': ['name', ATTRIBUTES],
  attributeGroup: ['ref', ''],
  any: [`namespace processContents ${OCCURS}`, ''],
  anyAttribute: ['namespace processContents', ''],
  unique: ['name', 'selector field*'],
  key: ['name', 'selector field*'],
  keyref: ['name refer', 'selector field*'],
  selector: ['xpath', ''],
  field: ['xpath', ''],
  pattern: ['value', ''],
  enumeration: ['value', ''],
};
const FACET = ['value fixed', ''] as const;

const NEW_ELEMENTS =
  /^(assert|assertion|alternative|override|(defaultO|o)penContent|explicitTimezone)$/;
const NEW_ATTRIBUTES =
  /^(defaultAttributes(Apply)?|xpathDefaultNamespace|not(Namespace|QName)|inheritable|targetNamespace)$/;

const BOOLEAN = 'true false 1 0';
const FORMS = 'qualified unqualified';
const KEYWORDS: Readonly<Record<string, string>> = {
  use: 'optional required prohibited',
  form: FORMS,
  elementFormDefault: FORMS,
  attributeFormDefault: FORMS,
  processContents: 'strict lax skip',
  abstract: BOOLEAN,
  mixed: BOOLEAN,
  nillable: BOOLEAN,
};
const METHODS: Readonly<Record<string, string>> = {
  'schema blockDefault': 'extension restriction substitution',
  'schema finalDefault': 'extension restriction list union',
  'element block': 'extension restriction substitution',
  'element final': 'extension restriction',
  'complexType block': 'extension restriction',
  'complexType final': 'extension restriction',
  'simpleType final': 'restriction list union',
};

type ValueCheck = (node: XsdNode, value: string) => void;

interface Rule {
  /** The attributes, each with the check of its value if it has one. */
  readonly attributes: ReadonlyMap<string, ValueCheck | undefined>;
  readonly slots: readonly { readonly tags: ReadonlySet<string>; readonly repeats: boolean }[];
  /** The rules of the children that have been met, by tag. Those of references are apart. */
  readonly inner: Map<string, Rule>;
  readonly references: Map<string, Rule>;
}

function valueCheckOf(tag: string, name: string, isFacet: boolean): ValueCheck | undefined {
  const keywords = (isFacet && name === 'fixed' ? BOOLEAN : getOwn(KEYWORDS, name))?.split(' ');
  const methods = getOwn(METHODS, `${tag} ${name}`)?.split(' ');
  if (keywords) {
    return (node, value) => {
      if (!keywords.includes(value.trim()))
        throw node.invalid(`${name} must be one of ${keywords.join(', ')}, got ${value}`);
    };
  }
  if (methods) {
    return (node, value) => {
      if (value && value !== '#all' && !value.split(' ').every((word) => methods.includes(word)))
        node.forbid(`${name} must be #all, or a list of ${methods.join(', ')}, got ${value}`);
    };
  }
  if (name === 'name') {
    return (node, value) => {
      if (!LOCAL_NAME.test(value))
        throw node.invalid(`name must be an XML name without a colon, got "${value}"`);
    };
  }
  if (name !== 'targetNamespace') return undefined;
  return (node, value) => value || node.forbid('targetNamespace cannot be empty; leave it out');
}

const rules = new Map<string, Rule>();

function ruleOf({ tag, parent, attributes, isGlobal }: XsdNode): Rule | undefined {
  const isReference = attributes.ref !== undefined && !isGlobal;
  const keys = [
    isReference ? `${tag} ref` : '',
    `${isGlobal ? 'schema' : parent?.tag} ${tag}`,
    tag,
  ];
  const key = keys.find((each) => getOwn(GRAMMAR, each)) ?? FACETS.find((name) => name === tag);
  if (!key || rules.has(key)) return key ? rules.get(key) : undefined;
  const entry = getOwn(GRAMMAR, key) ?? FACET;
  const names = `${parent?.tag === 'annotation' ? '' : 'id'} ${entry[0]}`.split(' ');
  const slots = `${tag === 'annotation' ? '' : 'annotation'} ${entry[1]}`.split(' ');
  rules.set(key, {
    attributes: new Map(names.map((name) => [name, valueCheckOf(tag, name, entry === FACET)])),
    slots: slots.map((slot) => ({
      tags: new Set(slot.replace('*', '').split('|')),
      repeats: slot.endsWith('*'),
    })),
    inner: new Map(),
    references: new Map(),
  });
  return rules.get(key);
}

/** Checks the elements of one file, as each is opened. */
export class Vocabulary {
  private readonly path: { readonly rule: Rule; slot: number; last?: string }[] = [];
  private readonly ids = new Set<string>();

  open(node: XsdNode, { namespace, attributes }: XmlTag): void {
    const { tag } = node;
    if (namespace !== XSD_NAMESPACE) throw node.invalid(`<${tag}> is not part of XSD`);
    const outer = this.path.at(-1)?.rule;
    const known = node.attributes.ref === undefined ? outer?.inner : outer?.references;
    const rule = known?.get(tag) ?? ruleOf(node);
    if (!rule && NEW_ELEMENTS.test(tag)) throw node.unsupported(`xs:${tag}, of XSD 1.1,`);
    if (!rule) throw node.invalid(`xs:${tag} is not part of XSD`);
    if (node.parent) this.place(node, node.parent);
    known?.set(tag, rule);
    this.path.push({ rule, slot: -1 });

    for (let i = 0; i < attributes.length; i++) {
      const { name } = attributes[i];
      if (attributes[i].namespace) this.checkForeign(node, attributes[i]);
      else if (!rule.attributes.has(name)) this.refuseAttribute(node, name);
      else rule.attributes.get(name)?.(node, node.attributes[name]!);
    }
    const { id } = node.attributes;
    if (id === undefined) return;
    if (!LOCAL_NAME.test(id) || this.ids.has(id))
      node.forbid(`id must be a name of its own, got "${id}"`);
    this.ids.add(id);
  }

  close(): void {
    this.path.pop();
  }

  private checkForeign(node: XsdNode, { name, namespace, value }: XmlAttribute): void {
    if (namespace === XSD_NAMESPACE) node.forbid(`the attribute ${name} must have no prefix`);
    if (
      namespace === XML_NAMESPACE &&
      name === 'lang' &&
      value &&
      !BUILT_INS.get('language')!.parse(value, node.scope)
    )
      node.forbid(`xml:lang must be a language tag, got "${value}"`);
  }

  private refuseAttribute(node: XsdNode, name: string): void {
    if (NEW_ATTRIBUTES.test(name)) throw node.unsupported(`${name} on xs:${node.tag}, of XSD 1.1,`);
    const where = node.attributes.ref !== undefined && name !== 'ref' ? 'beside ref' : 'here';
    const reason = `xs:${node.tag} cannot have the attribute ${name} ${where}`;
    // A name that XSD has elsewhere is only out of place. Any other may be a misspelt rule.
    if (!Object.values(GRAMMAR).some(([names]) => names.split(' ').includes(name)))
      throw node.invalid(reason);
    node.forbid(reason);
  }

  private place(node: XsdNode, parent: XsdNode): void {
    const { tag } = node;
    const frame = this.path[this.path.length - 1];
    const { slots } = frame.rule;
    let slot = frame.slot + (slots[frame.slot]?.repeats ? 0 : 1);
    while (slot < slots.length && !slots[slot].tags.has(tag)) slot++;
    if (slot < slots.length) {
      frame.slot = slot;
      frame.last = tag;
    } else if (slots.some(({ tags }) => tags.has(tag)))
      node.forbid(`xs:${tag} cannot follow xs:${frame.last}`);
    else throw node.invalid(`xs:${tag} cannot stand in xs:${parent.tag}`);
  }
}
