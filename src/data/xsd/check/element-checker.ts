// All that is checked of an element but the order of its children. A tree and a stream both use it.
import { append } from '../../../core/values/lists.js';
import { XSI_NAMESPACE, interned, isSameName } from '../../xml/names.js';
import { Scope } from '../../xml/scope.js';
import type { XmlAttribute } from '../../xml/tree.js';
import { attributeKey, isSchemaHint } from '../document/node.js';
import { fault, type Fault } from '../fault.js';
import type { ValueRule } from '../iso20022/rules.js';
import { namedType, scopeOf, xsiValue } from '../model/instance-type.js';
import type { Declaration, Model } from '../model/model.js';
import type { SchemaAttribute } from '../schema.js';
import { characterFault, type SimpleType } from '../values/simple-type.js';
import { allowsNamespace } from '../wildcard.js';
import { KeyChecker } from './keys.js';
import type { Location, Place, Reporter } from './report.js';

type ValueConstraint = Pick<SchemaAttribute, 'fixed' | 'default' | 'prefixes'>;

const UNCONSTRAINED: ValueConstraint = {};

export const abstractElement = (): Fault =>
  fault('abstract', 'replaced by an element of its substitution group');

export class ElementChecker {
  /** The names that a value of the type `ENTITY` may have. */
  unparsedEntities: ReadonlySet<string> | undefined;
  private readonly keys: KeyChecker;
  private readonly ids = new Set<string>();
  private readonly references = new Map<string, Location[]>();

  constructor(
    private readonly model: Model,
    private readonly report: Reporter,
    private readonly rules: readonly ValueRule[],
  ) {
    this.keys = new KeyChecker(model, report);
  }

  /** Starts on the root, and gives whether there is anything to check it against. */
  openRoot(place: Place): boolean {
    const { model } = this;
    const declaration = model.root(place.tag);
    if (declaration || (model.knowsTypes && xsiValue(place.tag, 'type') !== undefined)) {
      this.open(place, declaration);
      return true;
    }
    const namesake = model.roots.find(({ name }) => name === place.tag.name);
    const message = model.roots[0]
      ? `is not the schema's root, ${model.roots[0].name}`
      : 'is not declared, and has no xsi:type';
    this.report.add(
      place,
      namesake ? fault('namespace', namesake.namespace) : { ...fault('unknown'), message },
    );
    return false;
  }

  /** Starts on what a wildcard has accepted, and gives whether its content is to be checked. */
  openForeign(place: Place, mode = 'lax'): boolean {
    if (mode === 'skip') return false;
    const declaration = this.model.element(place.tag);
    const isKnown = declaration ?? xsiValue(place.tag, 'type') !== undefined;
    if (isKnown || mode === 'lax') this.open(place, declaration);
    else this.report.add(place, fault('unknown'));
    return Boolean(isKnown) || mode === 'lax';
  }

  /** Finds an element's type, and checks its attributes. */
  open(place: Place, declaration: Declaration | undefined): void {
    const { attributes } = place.tag;
    place.declaration = declaration;
    place.type = declaration?.type;
    if (declaration?.source.abstract) this.report.add(place, abstractElement());
    const isTyped = attributes.length === 0 || this.chooseType(place);
    const { type } = place;
    if (isTyped && type?.source.isAbstractType)
      this.report.add(place, fault('abstract', 'given a derived type, with xsi:type'));

    for (const attribute of attributes) {
      const found = this.attribute(place, attribute);
      if (found) this.report.add(place, found, attributeKey(attribute, type));
    }
    for (const declared of type?.attributes ?? []) {
      if (declared.source.required && !attributes.some((each) => isSameName(each, declared)))
        this.report.add(place, fault('required'), attributeKey(declared, type));
    }
    this.keys.open(place);
  }

  /** The fault of an element's text. Text among elements may be left out where it is only white space. */
  text(place: Place, text: string, hasChildren: boolean): Fault | undefined {
    const { type, tag } = place;
    const source: ValueConstraint = place.declaration?.source ?? UNCONSTRAINED;
    if (place.isNil) return text || hasChildren || source.fixed != null ? fault('nil') : undefined;
    if (!type) return undefined;
    if (type.isMixed && !type.value) {
      const isOther =
        source.fixed != null && (hasChildren || (text !== '' && text !== source.fixed));
      return isOther ? fault('fixed', source.fixed) : characterFault(text);
    }
    if (!type.value) return text ? fault('text') : undefined;
    const value = text || (source.fixed ?? source.default ?? '');
    const scope = type.value.hasQNames
      ? text
        ? scopeOf(tag)
        : new Scope(source.prefixes)
      : undefined;
    let found = this.value(value, type.value, source, scope);
    for (let i = 0; !found && i < this.rules.length; i++)
      found = this.rules[i](tag, type.value, value);
    if (found) return found;
    place.value = value;
    return type.value.hasLinks ? this.links(type.value.atoms(value, scope), place) : undefined;
  }

  close(place: Place): void {
    this.keys.close(place);
  }

  finish(): void {
    for (const [id, places] of this.references)
      for (const each of places) this.report.addAt(each, fault('idref', id));
  }

  /** Applies `xsi:type`, and gives whether it is sound. */
  private chooseType(place: Place): boolean {
    const written = xsiValue(place.tag, 'type');
    if (written === undefined) return true;
    const named = namedType(this.model, place.tag, written, place.declaration);
    if ('source' in named) place.type = named;
    // Version 1 of the JSON cannot tell whether such an element's type exists.
    else if (place.declaration || named.rule !== 'unsupported')
      this.report.add(place, named, '@xsi:type');
    return 'source' in named;
  }

  private attribute(place: Place, attribute: XmlAttribute): Fault | undefined {
    const { type, tag, declaration } = place;
    const { name, namespace, value } = attribute;
    if (namespace === XSI_NAMESPACE) {
      if (name === 'type' || isSchemaHint(attribute)) return characterFault(value);
      if (name === 'nil') {
        const flag = xsiValue(tag, 'nil')!;
        const isAllowed =
          /^(true|false|1|0)$/.test(flag) && (!declaration || declaration.source.nillable);
        place.isNil = Boolean(isAllowed && declaration) && /^[t1]/.test(flag);
        return isAllowed ? undefined : fault('nil');
      }
    }
    let declared = type?.attributes.find((each) => isSameName(each, attribute));
    if (!declared) {
      const any = type ? type.anyAttribute : {};
      if (!any || !allowsNamespace(any, namespace)) return fault('unknown');
      declared = any.processContents === 'skip' ? undefined : this.model.attribute(attribute);
      if (!declared)
        return any.processContents === 'strict' ? fault('unknown') : characterFault(value);
    }
    const scope = declared.type.hasQNames ? scopeOf(tag) : undefined;
    const found = this.value(value, declared.type, declared.source, scope);
    if (found || !declared.type.hasLinks) return found;
    return this.links(declared.type.atoms(value, scope), place, attributeKey(attribute, type));
  }

  private value(
    text: string,
    type: SimpleType,
    source: ValueConstraint,
    scope?: Scope,
  ): Fault | undefined {
    const found = type.check(text, scope);
    const { fixed } = source;
    if (found || fixed == null) return found;
    return type.key(text, scope) === type.key(fixed, new Scope(source.prefixes))
      ? undefined
      : fault('fixed', fixed);
  }

  private links(
    atoms: [base: string, text: string][],
    place: Place,
    key?: string,
  ): Fault | undefined {
    for (const [base, text] of atoms) {
      if (base === 'ENTITY' && !this.unparsedEntities?.has(text)) return fault('entity', text);
      if (base === 'ID') {
        if (this.ids.has(text)) return fault('id');
        this.ids.add(interned(text));
        this.references.delete(text);
      } else if (base === 'IDREF' && !this.ids.has(text)) {
        append(this.references, interned(text), this.report.locate(place, key));
      }
    }
    return undefined;
  }
}
