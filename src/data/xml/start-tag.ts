import { escapeAttribute } from '../../core/syntax/markup.js';
import { XML_NAMESPACE, XSI_NAMESPACE } from './names.js';
import type { XmlAttribute, XmlElement } from './tree.js';

/** The namespaces that the output has declared so far, by prefix. */
export type Bindings = ReadonlyMap<string, string>;

export interface StartTag {
  readonly name: string;
  /** The tag without its end. */
  readonly tag: string;
  readonly bindings: Bindings;
}

export const firstBindings = (): Bindings =>
  new Map([
    ['', ''],
    ['xml', XML_NAMESPACE],
  ]);

const qualified = (prefix: string, name: string): string => (prefix ? `${prefix}:${name}` : name);

/** The prefixes that values such as `xs:int` have, and that mean something else in the output. */
function lostPrefixes(element: XmlElement, bindings: Bindings): string[] {
  const { scope, attributes, text } = element;
  if (!scope) return [];
  const prefixes = [text, ...attributes.map(({ value }) => value)].flatMap((value) =>
    Array.from(value.matchAll(/(?<!\S)([^\s:]+):[^\s:/]+(?!\S)/g), ([, prefix]) => prefix),
  );
  const hasBareType = attributes.some(
    ({ name, namespace, value }) =>
      name === 'type' && namespace === XSI_NAMESPACE && !value.includes(':'),
  );
  if (hasBareType) prefixes.push('');
  return prefixes.filter(
    (prefix) => (scope.get(prefix) ?? bindings.get(prefix)) !== bindings.get(prefix),
  );
}

/** A start tag, which declares whatever namespace the output does not have yet. */
export function startTag(element: XmlElement, outer: Bindings): StartTag {
  const { attributes, declarations, text } = element;
  const isPlain = attributes.length === 0 && !declarations && !text.includes(':');
  if (isPlain && outer.get(element.prefix ?? '') === element.namespace) {
    const name = qualified(element.prefix ?? '', element.name);
    return { name, tag: `<${name}`, bindings: outer };
  }

  let bindings = outer;
  const declared = new Map<string, string>();
  const declare = (prefix: string, namespace: string) => {
    declared.set(prefix, namespace);
    if (bindings === outer) bindings = new Map(outer);
    (bindings as Map<string, string>).set(prefix, namespace);
  };
  const prefixOf = ({ namespace, prefix }: XmlElement | XmlAttribute, isAttribute: boolean) => {
    if (prefix !== undefined && bindings.get(prefix) === namespace) return prefix;
    if (prefix === undefined) {
      for (const [known, uri] of bindings)
        if (uri === namespace && (known || !isAttribute)) return known;
    }
    const isTaken = (each: string) =>
      isAttribute ? !each || bindings.has(each) : declared.has(each) && namespace !== '';
    let fresh = prefix ?? '';
    for (let n = 1; isTaken(fresh); n++) fresh = `ns${n}`;
    declare(fresh, namespace);
    return fresh;
  };

  for (const prefix in declarations) declare(prefix, declarations[prefix]);
  for (const prefix of lostPrefixes(element, bindings))
    declare(prefix, element.scope!.get(prefix)!);
  const name = qualified(prefixOf(element, false), element.name);
  let written = '';
  for (const attribute of attributes) {
    const prefix = attribute.namespace && prefixOf(attribute, true);
    written += ` ${qualified(prefix, attribute.name)}="${escapeAttribute(attribute.value)}"`;
  }
  let tag = `<${name}`;
  for (const [prefix, uri] of declared) {
    tag += ` xmlns${prefix && `:${prefix}`}="${escapeAttribute(uri)}"`;
  }
  return { name, tag: tag + written, bindings };
}
