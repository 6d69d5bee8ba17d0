import { append } from '../../core/values/lists.js';
import type { DisjointSets } from './disjoint-sets.js';
import { ALMOST_DONE, type Work } from './pacer.js';

/** With more names than this, three letters are often some name's initials by chance. */
const MOST_NAMES_FOR_THREE_LETTERS = 500;

/** Joins a word that was written in capitals to the one cluster whose initials it is. */
export function* joinAcronyms(
  forms: readonly string[],
  inCapitals: ReadonlySet<string>,
  sets: DisjointSets,
): Work<void> {
  const shortest = forms.length > MOST_NAMES_FOR_THREE_LETTERS ? 4 : 3;
  const spelledOut = new Map<string, number[]>();
  for (const [index, form] of forms.entries()) {
    const initials = form.replace(/(\S)\S* ?/g, '$1');
    if (initials.length >= shortest && inCapitals.has(initials))
      append(spelledOut, initials, index);
    if (index % 256 === 0) yield ALMOST_DONE;
  }
  forms.forEach((form, index) => {
    const roots = spelledOut.get(form)?.map((other) => sets.rootOf(other));
    if (roots?.every((root) => root === roots[0])) sets.join(roots[0], index);
  });
}
