// Checks children against a content model, and carries on after a fault so that all are found.
import type { QualifiedName } from '../../xml/names.js';
import type { State } from '../automaton.js';
import { fault, type Fault } from '../fault.js';
import {
  ANY,
  areRivals,
  fieldNamed,
  fieldOf,
  type Content,
  type Declaration,
  type Field,
  type Type,
} from '../model/model.js';
import { allowsNamespace } from '../wildcard.js';
import { abstractElement } from './element-checker.js';

const WIDEST_SEARCH = 200;

/** The fewest absent fields after which a goal is reached, and the state there. */
function findGap(
  { automaton, fields }: Content,
  from: State<Field>,
  isGoal: (state: State<Field>) => boolean,
  mayBeAbsent: (field: Field) => boolean,
): { missing: Field[][]; state: State<Field> } | undefined {
  const search = (others: readonly Field[], widest: number) => {
    const gaps = new Map([[from, [] as Field[][]]]);
    for (const [state, missing] of gaps) {
      if (isGoal(state)) return { missing, state };
      if (gaps.size > widest) continue;
      const needed = automaton.needed(state);
      for (const field of [...needed, ...others].filter(mayBeAbsent)) {
        const next = automaton.step(state, field);
        if (next === automaton.failed || gaps.has(next)) continue;
        gaps.set(next, [...missing, needed.includes(field) ? needed : [field]]);
      }
    }
    return undefined;
  };
  // Mostly what is needed is enough. Failing that, the start of an optional group may be absent.
  return search([], WIDEST_SEARCH + fields.length) ?? search(fields, WIDEST_SEARCH);
}

/** The error for something that is missing. `options` are its alternatives. */
export const missingFault = (options: Field[]): Fault =>
  options.length === 1
    ? fault('minOccurs', Math.max(options[0].min, 1))
    : fault('choice', options.map(({ key }) => key).join(', '));

/** Goes through the children of one element. After `next`, its fields tell about that child. */
export class ContentWalk {
  declaration: Declaration | undefined = undefined;
  /** What is wrong with the child's being where it is. */
  fault: Fault | undefined = undefined;
  /** What has been found missing so far. Each entry lists the alternatives. */
  missing: Field[][] | undefined = undefined;
  /** How often each field has come, by its rank. */
  readonly counts: (number | undefined)[];
  private misplaced: Set<Field> | undefined = undefined;
  private state: State<Field>;
  private readonly content: Content;

  constructor(
    private readonly type: Type,
    /** Whether a field is still to come, where that can be known. Then it is misplaced, not missing. */
    private readonly comesLater?: (field: Field) => boolean,
  ) {
    this.content = type.content;
    this.state = this.content.start;
    this.counts = new Array<number | undefined>(this.content.fields.length);
  }

  /** Takes a child, and gives its field. */
  next(child: QualifiedName): Field | undefined {
    const { content, counts } = this;
    let field = fieldOf(this.type, child);
    this.fault = undefined;
    if (!field) {
      this.fault = this.strangerFault(child);
      return undefined;
    }
    let next = content.automaton.step(this.state, field);
    if (next === content.automaton.failed) {
      // A name and a wildcard, or two wildcards, may both accept a child.
      const fits = (any: Field) =>
        allowsNamespace(any.wildcard!, child.namespace) && this.fits(this.state, any);
      field = content.byName.get(ANY)?.find(fits) ?? field;
      this.fault = this.fits(this.state, field) ? undefined : this.skipTo(field);
      next = this.fault ? this.state : content.automaton.step(this.state, field);
    }
    counts[field.rank] = (counts[field.rank] ?? 0) + 1;
    this.declaration = field.isRecurring ? content.declarationAt(this.state, field) : field;
    this.state = next;
    return field;
  }

  /** Gives all that is missing. What is only misplaced is not, and each absence is told once. */
  end(): Field[][] | undefined {
    const { content, state, misplaced } = this;
    if (state.isFinal && !this.missing) return undefined;
    const rest = findGap(
      content,
      state,
      ({ isFinal }) => isFinal,
      () => true,
    );
    const all = [...(this.missing ?? []), ...(rest?.missing ?? [content.automaton.needed(state)])];
    const told = new Map(all.map((options) => [options[0], options]));
    return [...told.values()].filter((options) => !options.some((field) => misplaced?.has(field)));
  }

  private fits(state: State<Field>, field: Field): boolean {
    const { automaton } = this.content;
    return automaton.step(state, field) !== automaton.failed;
  }

  private strangerFault(child: QualifiedName): Fault {
    const namesake = fieldNamed(this.type, child.name);
    if (namesake) return fault('namespace', namesake.namespace);
    return this.type.model.element(child)?.source.abstract ? abstractElement() : fault('unknown');
  }

  /** Takes what must come before a field as missing, or else gives why the field cannot be here. */
  private skipTo(field: Field): Fault | undefined {
    const { content, counts, comesLater } = this;
    if ((counts[field.rank] ?? 0) >= field.max) return fault('maxOccurs', field.max);
    const rival = content.fields.find(
      (other) => counts[other.rank] && !this.misplaced?.has(other) && areRivals(field, other),
    );
    const mayBeAbsent = (other: Field) => content.isIrregular || !comesLater?.(other);
    const gap = rival
      ? undefined
      : findGap(content, this.state, (at) => this.fits(at, field), mayBeAbsent);
    if (!gap) {
      (this.misplaced ??= new Set()).add(field);
      return rival ? fault('conflict', rival.key) : fault('order');
    }
    const known = (this.missing ??= []);
    known.push(...gap.missing.filter((options) => !known.some(([first]) => first === options[0])));
    this.state = gap.state;
    return undefined;
  }
}
