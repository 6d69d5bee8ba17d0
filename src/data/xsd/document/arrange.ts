import type { XmlElement } from '../../xml/tree.js';
import type { State } from '../automaton.js';
import { fieldOf, type Field, type Type } from '../model/model.js';

const STEPS_PER_CHILD = 100;

/**
 * Finds an order that the content accepts, such as a, b, a, b for a repeating sequence. Children of
 * one name keep their order, and an order that is already valid is not changed.
 */
export function arrange<Child extends XmlElement>(
  children: Child[],
  type: Type,
): Child[] | undefined {
  const { automaton, start, fields } = type.content;
  const queues = fields.map((): number[] => []);
  for (const [index, child] of children.entries()) {
    const field = fieldOf(type, child);
    if (!field) return undefined;
    queues[field.rank].push(index);
  }
  const taken = fields.map(() => 0);
  const nextOf = ({ rank }: Field) => queues[rank][taken[rank]];
  const frameAt = (state: State<Field>, field?: Field, index = -1) => {
    const fits = (each: Field) =>
      nextOf(each) !== undefined && automaton.step(state, each) !== automaton.failed;
    return {
      state,
      field,
      index,
      options: fields.filter(fits).sort((a, b) => nextOf(b) - nextOf(a)),
    };
  };

  const path = [frameAt(start)];
  // An order that only lacks its end is better than none.
  let best: Child[] | undefined;
  const deadEnds = new Set<string>();
  for (
    let steps = STEPS_PER_CHILD * (children.length + 10);
    steps > 0 && path.length > 0;
    steps--
  ) {
    const { state, field, options } = path[path.length - 1];
    if (path.length > children.length && (state.isFinal || !best)) {
      best = path.slice(1).map(({ index }) => children[index]);
      if (state.isFinal) break;
    }
    const key = `${state.id} ${taken}`;
    const option = deadEnds.has(key) ? undefined : options.pop();
    if (option) {
      const index = nextOf(option);
      taken[option.rank]++;
      path.push(frameAt(automaton.step(state, option), option, index));
    } else {
      deadEnds.add(key);
      path.pop();
      if (field) taken[field.rank]--;
    }
  }
  return best;
}
