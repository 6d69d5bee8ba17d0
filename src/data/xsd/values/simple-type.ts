import { NOT_XML } from '../../../core/syntax/markup.js';
import { Scope } from '../../xml/scope.js';
import { invalidSchema } from '../errors.js';
import { fault, type Fault } from '../fault.js';
import type { SchemaSimpleType } from '../schema.js';
import { BUILT_INS, type ValueSpace } from './built-ins.js';
import { BOUNDS, DIGITS, facetsOf, isSet, type Facet } from './facets.js';
import { compilePattern, type Pattern } from './pattern.js';
import { NORMALIZERS, collapse } from './white-space.js';

/** Compiled patterns by their source. An ISO 20022 schema has each of a few in hundreds of places. */
export type PatternCache = Map<string, Pattern>;

const NO_PREFIXES = /* @__PURE__ */ new Scope();

export function characterFault(text: string): Fault | undefined {
  const code = NOT_XML.exec(text)?.[0].charCodeAt(0);
  if (code === undefined) return undefined;
  return fault('character', `U+${code.toString(16).toUpperCase().padStart(4, '0')}`);
}

function baseOf(source: SchemaSimpleType): string {
  const name = String(source.dataType ?? '').replace(/^xsd?:/, '');
  if (BUILT_INS.has(name) || source.itemType || source.memberTypes) return name;
  // A schema that was written by hand may say `Date`, `ISODate` or `number`.
  const plain = name
    .toLowerCase()
    .replace(/^iso/, '')
    .replace(/^number$/, 'decimal');
  const known = [...BUILT_INS.keys()].find(
    (key) => /^[a-z]/.test(key) && key.toLowerCase() === plain,
  );
  const isNumeric = [...BOUNDS, ...DIGITS].some(([facet]) => isSet(source[facet]));
  return known ?? (isNumeric ? 'decimal' : 'string');
}

const itemsOf = (text: string): string[] => (text ? text.split(' ') : []);

function listOf(item: SimpleType): ValueSpace<[items: string[], scope: Scope]> {
  return {
    expected: `a list of ${item.source.typeName ?? item.base} values`,
    parse(text, scope) {
      const items = itemsOf(text);
      return items.some((each) => item.check(each, scope)) ? undefined : [items, scope];
    },
    key: ([items, scope]) => JSON.stringify(items.map((each) => item.key(each, scope))),
    size: ([items]) => items.length,
  };
}

function unionOf(members: readonly SimpleType[]): ValueSpace<string> {
  return {
    expected: members.map(({ source, base }) => source.typeName ?? base).join(' or '),
    whiteSpace: 'preserve',
    parse: (text, scope) => members.find((member) => !member.check(text, scope))?.key(text, scope),
    key: (key) => key,
  };
}

/** A type of text values, with its facets. A `scope` says what the prefixes of QNames mean. */
export class SimpleType {
  /** The built-in type, `list` or `union`. */
  readonly base: string;
  readonly space: ValueSpace;
  readonly patterns: readonly Pattern[];
  /** Whether a value can be, or hold, an ID or the name of an ID or an entity. */
  readonly hasLinks: boolean;
  readonly hasQNames: boolean;
  private readonly item?: SimpleType;
  private readonly members?: readonly SimpleType[];
  private readonly normalize: (text: string) => string;
  private readonly facets: readonly Facet[];

  /** `place` starts the message of an error in the type itself. */
  constructor(
    readonly source: SchemaSimpleType,
    place: string,
    cache: PatternCache,
  ) {
    this.base = baseOf(source);
    this.item = source.itemType && new SimpleType(source.itemType, place, cache);
    this.members = source.memberTypes?.map((member) => new SimpleType(member, place, cache));
    const parts = this.item ? [this.item] : (this.members ?? []);
    this.hasLinks = /^(ID|IDREF|ENTITY)$/.test(this.base) || parts.some((part) => part.hasLinks);
    this.hasQNames = /^(QName|NOTATION)$/.test(this.base) || parts.some((part) => part.hasQNames);
    if (this.members) this.space = unionOf(this.members);
    else this.space = this.item ? listOf(this.item) : BUILT_INS.get(this.base)!;

    const whiteSpace = source.whiteSpace ?? this.space.whiteSpace ?? 'collapse';
    if (!Object.hasOwn(NORMALIZERS, whiteSpace)) {
      throw invalidSchema(`${place}: whiteSpace must be preserve, replace or collapse`);
    }
    this.normalize = NORMALIZERS[whiteSpace];
    this.patterns = [source.pattern, ...(source.inheritedPatterns ?? [])]
      .filter(isSet)
      .map((text) => {
        if (!cache.has(text)) cache.set(text, compilePattern(text, place));
        return cache.get(text)!;
      });
    this.facets = facetsOf(source, this.space, this.patterns, place);
  }

  /** The first rule that some text breaks. */
  check(written: string, scope = NO_PREFIXES): Fault | undefined {
    const { space, facets } = this;
    let text = this.normalize(written);
    const value = space.parse(text, scope);
    let found = value === undefined ? fault('type', space.expected) : characterFault(text);
    if (!found && text !== written && space.badPadding?.test(written)) found = fault('whiteSpace');
    // The pattern of a union sees the text as the member that accepts it does.
    if (!found && this.members && facets.length > 0)
      text = this.memberOf(text, scope)!.normalize(text);
    for (let i = 0; !found && i < facets.length; i++) found = facets[i](value, text);
    return found;
  }

  /** Text that is the same for two ways to write one value, as `1.0` and `1` are for decimals. */
  key(written: string, scope = NO_PREFIXES): string | undefined {
    const value = this.space.parse(this.normalize(written), scope);
    return value === undefined ? undefined : this.space.key(value);
  }

  /** The single values in a valid text, each with its built-in type. */
  atoms(written: string, scope = NO_PREFIXES): [base: string, text: string][] {
    if (this.members) return this.memberOf(written, scope)?.atoms(written, scope) ?? [];
    const text = collapse(written);
    return this.item
      ? itemsOf(text).flatMap((each) => this.item!.atoms(each, scope))
      : [[this.base, text]];
  }

  private memberOf(text: string, scope: Scope): SimpleType | undefined {
    return this.members!.find((member) => !member.check(text, scope));
  }
}
