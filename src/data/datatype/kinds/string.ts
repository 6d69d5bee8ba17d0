import { isDate } from '../../../core/values/kind.js';
import { sizeFault } from '../issues.js';
import type { Linked } from '../link.js';
import { lengthBounds, lengthSource, type Kind, type Node } from '../node.js';
import { rule, type Rule } from '../rules.js';
import { formats } from './formats.js';

export function toText(value: unknown): string | undefined {
  if (isDate(value)) return value.toJSON() ?? undefined;
  return value == null || Object(value) === value ? undefined : String(value);
}

function codePointCount(text: string): number {
  let count = 0;
  for (let i = 0; i < text.length; i += text.codePointAt(i)! > 0xffff ? 2 : 1) count++;
  return count;
}

function cutToUnits(text: string, max: number): string {
  const cutsPair = text.length > max && text.codePointAt(max - 1)! > 0xffff;
  return text.slice(0, cutsPair ? max - 1 : max);
}

function stringNode(descriptor: Linked, cap?: number): Node<string> {
  const [min, max, words] = lengthBounds(descriptor, cap);
  const pattern = descriptor.pattern ? new RegExp(descriptor.pattern, 'u') : undefined;
  const isByCodePoint = descriptor.unit === 'code-point';
  const lengthOf = isByCodePoint ? codePointCount : (text: string): number => text.length;
  const lengthFault = (text: string) => sizeFault(lengthOf(text), min, max);
  return {
    isImpossible: min > max,
    expected: `a string${words}${pattern ? ` that matches ${pattern}` : ''}`,
    test: (x) => typeof x === 'string' && !lengthFault(x) && (pattern?.test(x) ?? true),
    source(x, refer) {
      const length = isByCodePoint ? `&&!${refer(lengthFault)}(${x})` : lengthSource(x, min, max);
      return `typeof ${x}=="string"${length}${pattern ? `&&${refer(pattern)}.test(${x})` : ''}`;
    },
    fault: (x) => (typeof x === 'string' ? (lengthFault(x) ?? 'invalid_format') : undefined),
    write: (w, x) => w.string(x),
    read: (r) => r.string(),
    repair(value) {
      const text = toText(value);
      if (text === undefined) return;
      const cut = isByCodePoint ? [...text].slice(0, max).join('') : cutToUnits(text, max);
      return cut + ' '.repeat(Math.max(min - lengthOf(cut), 0));
    },
    initial: () => ''.padEnd(min),
  };
}

const formatRules = ({ format }: Linked): Rule<string>[] =>
  format ? [rule('invalid_format', ...formats()[format])] : [];

/** `cap` is the most UTF-16 units of a `shortString`. */
export const string = (cap?: number): Kind => [
  `minLength maxLength pattern format${cap ? '' : ' unit'}`,
  (descriptor) => stringNode(descriptor, cap),
  formatRules,
];
