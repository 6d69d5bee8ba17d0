import { append } from '../../../core/values/lists.js';
import { expandedName } from '../../xml/names.js';
import { Automaton, type State } from '../automaton.js';
import {
  ANY,
  type Content,
  type Counts,
  type Declaration,
  type Field,
  type Particle,
} from './model.js';

/** How often each field must and may occur in a particle. */
function countFields(particle: Particle): Counts {
  const counts: Counts = new Map();
  if (particle.kind === 'field')
    return counts.set(particle.field, { min: particle.min, max: particle.max });
  const parts = particle.parts.map(countFields);
  const isChoice = particle.kind === 'choice';
  for (const [field, { min, max }] of parts.flatMap((part) => [...part])) {
    const seen = counts.get(field);
    if (!seen) counts.set(field, { min, max });
    else if (isChoice)
      counts.set(field, { min: Math.min(seen.min, min), max: Math.max(seen.max, max) });
    else counts.set(field, { min: seen.min + min, max: seen.max + max });
  }
  for (const [field, count] of counts) {
    const isAvoidable = isChoice && parts.some((part) => !part.has(field));
    count.min *= isAvoidable ? 0 : particle.min;
    count.max *= particle.max;
  }
  return counts;
}

export const fieldsIn = (particle: Particle): Field[] =>
  particle.kind === 'field' ? [particle.field] : particle.parts.flatMap(fieldsIn);

/** Marks the branches of each choice that is made only once. A name that recurs is in none. */
function markBranches(particle: Particle): void {
  if (particle.kind === 'field' || particle.max > 1) return;
  for (const part of particle.parts) {
    markBranches(part);
    if (particle.kind !== 'choice' || particle.parts.length < 2) continue;
    for (const field of fieldsIn(part))
      if (!field.isRecurring) (field.branches ??= new Map()).set(particle, part);
  }
}

/** The groups that repeat, each before those that it holds. */
function repeatingGroups(particle: Particle): Particle[] {
  if (particle.kind === 'field') return [];
  return [...(particle.max > 1 ? [particle] : []), ...particle.parts.flatMap(repeatingGroups)];
}

function indexByName(fields: Iterable<Field>): Map<string, Field[]> {
  const byName = new Map<string, Field[]>();
  for (const field of fields) {
    if (!field.wildcard && byName.has(field.name))
      byName.set((field.key = expandedName(field)), [field]);
    append(byName, field.name, field);
  }
  return byName;
}

/** Completes the fields of a particle, and makes the automaton that checks their order. */
export function compileContent(particle: Particle): Content {
  const fields = new Set<Field>();
  for (const field of fieldsIn(particle)) {
    field.isRecurring = fields.has(field);
    if (!field.isRecurring) field.rank = field.slot = fields.size;
    fields.add(field);
  }
  for (const [field, count] of countFields(particle)) Object.assign(field, count);
  markBranches(particle);
  const groups = repeatingGroups(particle);
  for (const group of groups.toReversed().map(fieldsIn))
    for (const field of group) field.slot = group[0].rank;
  const byName = indexByName(fields);

  const automaton = new Automaton<Field>();
  const declarations = new Map<State<Field> | undefined, Declaration>();
  const stateOf = (part: Particle): State<Field> => {
    if (part.kind !== 'field') {
      const body = automaton[part.kind === 'choice' ? 'either' : part.kind](
        part.parts.map(stateOf),
      );
      return automaton.repeat(body, part.min, part.max);
    }
    const symbol = automaton.symbol((field) => field === part.field, part.field);
    if (part.field.isRecurring) declarations.set(symbol, part.declaration);
    return automaton.repeat(symbol, part.min, part.max);
  };
  return {
    particle,
    fields: [...fields],
    byName,
    automaton,
    start: stateOf(particle),
    isIrregular:
      groups.length > 0 ||
      [...fields].some((field) => field.isRecurring) ||
      Boolean(byName.get(ANY)?.[1]),
    rounds: groups
      .filter(({ kind }) => kind === 'sequence')
      .map((group) => countFields({ ...group, min: 1, max: 1 })),
    declarationAt: (state, field) =>
      (field.isRecurring && declarations.get(automaton.taker(state, field))) || field,
  };
}
