// A union whose member is found by one property, without trying the others.
import { testSource } from '../compile.js';
import { findIssues, got, report } from '../issues.js';
import { convertBy, type Node } from '../node.js';
import { choiceFromText, listOf } from './choices.js';
import { hasFields, hasFieldsSource, valueOf, valueSource } from './properties.js';
import type { Tag } from './tags.js';

/** The functions that replace those of an ordinary union. */
export function dispatchByTag(members: readonly Node[], { name, indexes }: Tag): Partial<Node> {
  const property = { name, isInherited: name in {} };
  const values = [...indexes.keys()];
  const tagIn = (x: unknown): unknown => (hasFields(x) ? valueOf(x, property) : undefined);
  const indexOf = (x: unknown): number => indexes.get(tagIn(x))!;
  const memberOf = (x: unknown): Node | undefined => members[indexOf(x)];
  const tagFromText = choiceFromText(values) ?? ((tag: unknown) => tag);

  /** A value without its tag belongs to the member whose tag has a default. */
  const byDefault = (): Node | undefined =>
    members.find(({ descriptor }) =>
      descriptor!.properties!.some((each) => each.n === name && each.default !== undefined),
    );

  return {
    test: (x) => memberOf(x)?.test(x) ?? false,
    source: undefined,
    explain(x, up, findings) {
      if (!hasFields(x)) return false;
      const [member, tag] = [memberOf(x), tagIn(x)];
      const message = `must be one of ${listOf(values)}, ${got(tag)}`;
      if (member) findIssues(member, x, up, findings);
      else report(findings, { up, key: name }, 'invalid_tag', message);
      return true;
    },
    loss: (x, memo) => memberOf(x)!.loss!(x, memo),
    write(w, x) {
      const index = indexOf(x);
      w.varint(index);
      members[index].write(w, x);
    },
    convert(value, memo) {
      const tag = tagIn(value);
      const member = tag === undefined ? byDefault() : members[indexes.get(tagFromText(tag))!];
      return member ? convertBy(member, value, memo) : value;
    },
    compiled(refer) {
      const cases = members.map((member, index) => {
        const own = values.filter((value) => indexes.get(value) === index);
        const labels = own.map((value) => `case ${JSON.stringify(value)}:`).join('');
        return `${labels}return ${testSource(member, 'x', refer)};`;
      });
      const tag = valueSource('x', property, refer);
      return `{test(x){if(${hasFieldsSource('x', refer)})switch(${tag}){${cases.join('')}}return false}}`;
    },
  };
}
