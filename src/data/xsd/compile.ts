import { invalidArgument } from '../../core/checks/check.js';
import { getOwn, isRecord } from '../../core/values/record.js';
import { LOCAL_NAME } from '../xml/tree.js';
import { compileContent } from './compile-content.js';
import { invalidSchema } from './errors.js';
import { ANY, type Field, type Model, type Particle, type Type } from './model.js';
import type { SchemaElement, SchemaType, XsdFormSchema } from './schema.js';
import { compileSimpleType, isSet, toCount, type PatternCache } from './values/simple-type.js';

const ACTION = 'createXsdForm';
const ISO_MESSAGE = /^urn:iso:std:iso:20022:tech:xsd:(?!head)/;
const MAX_NESTING = 500;

function occursOf(
  { minOccurs, maxOccurs }: SchemaElement,
  place: string,
): { min: number; max: number } {
  const min = isSet(minOccurs) ? toCount(minOccurs, 'minOccurs', place) : 1;
  if (maxOccurs === 'unbounded' || maxOccurs === Infinity) return { min, max: Infinity };
  return { min, max: isSet(maxOccurs) ? toCount(maxOccurs, 'maxOccurs', place) : Math.max(min, 1) };
}

function compositorOf({ dataType }: SchemaType): 'sequence' | 'choice' | 'all' | undefined {
  return (['sequence', 'choice', 'all'] as const).find((name) => name === dataType?.toLowerCase());
}

function checkName(source: unknown, path: string): void {
  if (isRecord(source) && typeof source.name === 'string' && LOCAL_NAME.test(source.name)) return;
  const name = JSON.stringify(isRecord(source) ? source.name : source);
  throw invalidSchema(
    `${ACTION}: ${path}/: an element or attribute needs an XML name, got ${name}`,
  );
}

class Compiler {
  private readonly patterns: PatternCache = new Map();
  private readonly noContent = compileContent({ kind: 'sequence', min: 1, max: 1, parts: [] });
  private readonly named = new Map<string, Type>();
  private depth = 0;

  constructor(private readonly schema: XsdFormSchema) {
    // Every named type exists before any is filled in, so that they can refer to one another.
    const types = Object.entries(schema.types ?? {});
    for (const [key] of types) this.named.set(key, {} as Type);
    for (const [key, source] of types) Object.assign(this.named.get(key)!, this.type(source, key));
  }

  field(source: SchemaElement, parentPath: string, rank = 0): Field {
    const base = { source, rank, slot: rank, rivals: new Set<Field>(), min: 1, max: 1 };
    if (source?.kind === 'any') {
      return {
        ...base,
        name: ANY,
        namespace: '',
        type: this.type({}, ''),
        wildcard: source.wildcard ?? {},
      };
    }
    checkName(source, parentPath);
    const { name, typeRef, namespace = this.schema.namespace ?? '' } = source;
    const path = `${parentPath}/${name}`;
    if (typeRef && !getOwn(this.schema.types ?? {}, typeRef)) {
      throw invalidSchema(`${ACTION}: ${path}: types has no ${typeRef}`);
    }
    return {
      ...base,
      name,
      namespace,
      type: typeRef ? this.named.get(typeRef)! : this.type(source, path),
    };
  }

  private type(source: SchemaType, path: string): Type {
    const hasElements = Boolean(source.elements?.length || compositorOf(source));
    const attributes = (source.attributes ?? []).map((attribute) => {
      checkName(attribute, path);
      const { name, namespace = '' } = attribute;
      const type = compileSimpleType(attribute, `${ACTION}: ${path}/@${name}`, this.patterns);
      return { source: attribute, name, namespace, type };
    });
    return {
      name: source.typeName,
      value: hasElements
        ? undefined
        : compileSimpleType(source, `${ACTION}: ${path}`, this.patterns),
      isMixed: source.mixed ?? false,
      attributes,
      anyAttribute: source.anyAttribute,
      content: hasElements
        ? compileContent({ min: 1, max: 1, ...this.group(source, path, new Map()) })
        : this.noContent,
    };
  }

  private group(source: SchemaType, path: string, fields: Map<string, Field>) {
    if (++this.depth > MAX_NESTING) {
      throw invalidSchema(
        `${ACTION}: the schema is nested too deeply, or holds itself without a typeRef`,
      );
    }
    const parts = (source.elements ?? []).flatMap((child): Particle[] => {
      if (!child?.kind) checkName(child, path);
      const occurs = occursOf(child, `${ACTION}: ${path}/${child.name}`);
      if (occurs.max === 0) return [];
      if (child.kind === 'group') return [{ ...occurs, ...this.group(child, path, fields) }];
      const key = child.kind
        ? JSON.stringify(child.wildcard ?? {})
        : `${child.name} ${child.namespace}`;
      if (!fields.has(key)) fields.set(key, this.field(child, path, fields.size));
      return [{ ...occurs, kind: 'field', field: fields.get(key)! }];
    });
    this.depth--;
    return { kind: compositorOf(source) ?? 'sequence', parts };
  }
}

/** Checks a schema, from `parseXsd` or written by hand, and prepares it for use. */
export function compileSchema(schema: XsdFormSchema): Model {
  const sources = isRecord(schema) && schema.schemaElement ? [schema.schemaElement].flat() : [];
  if (sources.length === 0) {
    throw invalidArgument(ACTION, 'schema must have a schemaElement, as from parseXsd', schema);
  }
  const namespace = schema.namespace ?? '';
  // JSON for xsd-ui may start at the message, which its XML has inside a Document.
  const hasEnvelope =
    ISO_MESSAGE.test(namespace) &&
    sources.every((root) => root?.name !== 'Document' && root?.namespace === undefined);
  const compiler = new Compiler(schema);
  const compile = (list: SchemaElement[]) => list.map((source) => compiler.field(source, ''));
  const roots = compile(hasEnvelope ? [{ name: 'Document', elements: sources }] : sources);
  return {
    namespace,
    roots,
    globals: [...roots, ...compile(schema.globalElements ?? [])],
    hasEnvelope,
  };
}
