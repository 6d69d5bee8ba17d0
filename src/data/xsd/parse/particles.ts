// Content models as JSON: making them, and what can be told from them.
import type { SchemaElement, SchemaType } from '../schema.js';
import { toCount } from '../values/facets.js';
import type { XsdNode } from './source.js';

export const minOf = ({ minOccurs = 1 }: SchemaElement): number => Number(minOccurs);
export const maxOf = ({ maxOccurs = 1 }: SchemaElement): number =>
  maxOccurs === 'unbounded' ? Infinity : Number(maxOccurs);

export function occursOf(node: XsdNode): Pick<SchemaElement, 'minOccurs' | 'maxOccurs'> {
  const { minOccurs: min = '1', maxOccurs: max = '1' } = node.attributes;
  const count = (text: string, name: string) =>
    text === '1' || text === '0' ? +text : toCount(text, name, node.place);
  const minOccurs = count(min, 'minOccurs');
  if (max === 'unbounded') return { minOccurs, maxOccurs: max };
  const maxOccurs = count(max, 'maxOccurs');
  if (minOccurs > maxOccurs) throw node.invalid(`minOccurs ${min} is above maxOccurs ${max}`);
  return { minOccurs, maxOccurs };
}

const isPlainGroup = ({ kind, minOccurs, maxOccurs }: SchemaElement): boolean =>
  kind === 'group' && minOccurs === 1 && maxOccurs === 1;

/** Parts in a compositor, without the groups that change nothing. */
export function compose(dataType: string | undefined, parts: SchemaElement[]): SchemaType {
  const elements = parts
    .filter((part) => part.maxOccurs !== 0)
    .flatMap((part) =>
      isPlainGroup(part) && part.dataType === dataType ? part.elements! : [part],
    );
  const [only] = elements;
  if (elements.length === 1 && isPlainGroup(only))
    return { dataType: only.dataType, elements: only.elements };
  return { dataType, elements };
}

export const asGroup = ({ dataType, elements }: SchemaType): SchemaElement => ({
  name: dataType!,
  kind: 'group',
  dataType,
  minOccurs: 1,
  maxOccurs: 1,
  elements,
});

/** The elements and wildcards of some content. */
export const leavesOf = ({ elements = [] }: SchemaType): SchemaElement[] =>
  elements.flatMap((part) => (part.kind === 'group' ? leavesOf(part) : [part]));

export const holdsAll = ({ dataType, elements = [] }: SchemaType): boolean =>
  dataType === 'all' || elements.some((part) => part.kind === 'group' && holdsAll(part));

/** The fewest and the most elements that a part stands for. */
export function rangeOf(part: SchemaElement): [min: number, max: number] {
  if (part.kind !== 'group') return [minOf(part), maxOf(part)];
  const ranges = part.elements!.map(rangeOf);
  const isChoice = part.dataType === 'choice' && ranges.length > 0;
  const [min, max] = ranges.reduce(
    ([low, high], [a, b]) =>
      isChoice ? [Math.min(low, a), Math.max(high, b)] : [low + a, high + b],
    isChoice ? ranges[0] : [0, 0],
  );
  return [min * minOf(part), max && max * maxOf(part)];
}

export const isEmptiable = (part: SchemaElement): boolean => rangeOf(part)[0] === 0;
