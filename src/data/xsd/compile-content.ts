import { append } from '../../core/values/lists.js';
import { Automaton, type State } from './automaton.js';
import type { Content, Field, Particle } from './model.js';

type Counts = Map<Field, { min: number; max: number }>;

/** How often each field must and may occur in a particle. */
function countFields(particle: Particle): Counts {
  const counts: Counts = new Map();
  if (particle.kind === 'field') return counts.set(particle.field, particle);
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

/** Marks the branches of each choice that is made only once. A name that recurs has no rivals. */
function markRivals(particle: Particle, recurring: Set<Field>): void {
  if (particle.kind === 'field' || particle.max > 1) return;
  for (const part of particle.parts) markRivals(part, recurring);
  if (particle.kind !== 'choice') return;
  const branches = particle.parts.map((part) =>
    fieldsIn(part).filter((field) => !recurring.has(field)),
  );
  for (const branch of branches) {
    const others = branches.filter((other) => other !== branch).flat();
    for (const field of branch) for (const other of others) field.rivals.add(other);
  }
}

function repeatingGroups(particle: Particle): Particle[] {
  if (particle.kind === 'field') return [];
  return particle.max > 1 ? [particle] : particle.parts.flatMap(repeatingGroups);
}

function stateOf(particle: Particle, automaton: Automaton<Field>): State<Field> {
  let body;
  if (particle.kind === 'field') {
    body = automaton.symbol((field) => field === particle.field, particle.field);
  } else {
    const parts = particle.parts.map((part) => stateOf(part, automaton));
    body = automaton[particle.kind === 'choice' ? 'either' : particle.kind](parts);
  }
  return automaton.repeat(body, particle.min, particle.max);
}

/** Completes the fields of a particle, and makes the automaton that checks their order. */
export function compileContent(particle: Particle): Content {
  const fields = new Set<Field>();
  const recurring = new Set<Field>();
  for (const field of fieldsIn(particle)) (fields.has(field) ? recurring : fields).add(field);
  const byName = new Map<string, Field[]>();
  for (const [field, { min, max }] of countFields(particle)) {
    Object.assign(field, { min, max });
    append(byName, field.name, field);
  }
  markRivals(particle, recurring);
  const groups = repeatingGroups(particle).map(fieldsIn);
  for (const group of groups) for (const field of group) field.slot = group[0].rank;
  const automaton = new Automaton<Field>();
  const isIrregular = recurring.size > 0 || groups.length > 0;
  return {
    particle,
    fields: [...fields],
    byName,
    automaton,
    start: stateOf(particle, automaton),
    isIrregular,
  };
}
