// The small part of XPath that the selectors and fields of keys may use.
import { LOCAL_NAME, type QualifiedName } from '../xml/names.js';

/** A name, of which either part may be left open. */
export type NameTest = Partial<QualifiedName>;

export interface XPath {
  /** It starts with `.//`, so its steps may begin at any depth. */
  readonly isDeep: boolean;
  readonly steps: readonly NameTest[];
  readonly attribute?: NameTest;
}

export const passes = (test: NameTest, { name, namespace }: QualifiedName): boolean =>
  (test.name ?? name) === name && (test.namespace ?? namespace) === namespace;

const STEP = /^(?:(@|attribute\s*::)|child\s*::)?\s*(?:([^\s:]+):)?([^\s:]+)$/;

/** The alternatives of an expression, or `undefined` if it is not one that XSD allows. */
export function parseXPath(
  text: string,
  namespaceOf: (prefix: string) => string | undefined,
): XPath[] | undefined {
  const paths = [];
  for (const alternative of text.split('|')) {
    const rest = alternative.replace(/^\s*\.\s*\/\//, '');
    const steps: NameTest[] = [];
    let attribute;
    for (const step of rest.split('/').map((each) => each.trim())) {
      const [, isAttribute, prefix, name = ''] = STEP.exec(step) ?? [];
      if (attribute) return undefined;
      if (step === '.') continue;
      const namespace = prefix ? namespaceOf(prefix) : '';
      if (namespace === undefined || (name !== '*' && !LOCAL_NAME.test(name))) return undefined;
      const test = name !== '*' ? { namespace, name } : prefix ? { namespace } : {};
      if (isAttribute) attribute = test;
      else steps.push(test);
    }
    paths.push({ isDeep: rest !== alternative, steps, attribute });
  }
  return paths;
}
