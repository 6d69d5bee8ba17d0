// `^` and `%` are unknown to the engine. Both become patterns, for files as for servers, so that the
// two give one answer.
import { foldLatin } from '../../text/cluster/fold.js';
import { escapePattern } from './posix.js';
import type { FilterCondition } from './tree.js';

const LATIN_BLOCKS = [
  [0xc0, 0x24f],
  [0x1e00, 0x1eff],
];
/** The accents that follow a letter in decomposed text. */
const MARKS =
  '\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0309\u030a\u030b\u030c\u031b\u0323\u0326\u0327\u0328';

let spellings: Map<string, string> | undefined;

/** The letters that fold to some ASCII: those for "o", or for "ss". */
function spellingsOf(plain: string): string {
  if (!spellings) {
    spellings = new Map();
    for (const [first, last] of LATIN_BLOCKS) {
      for (let code = first; code <= last; code++) {
        const letter = String.fromCharCode(code);
        const folded = foldLatin(letter);
        if (/^[a-z]+$/.test(folded)) spellings.set(folded, (spellings.get(folded) ?? '') + letter);
      }
    }
  }
  return spellings.get(plain) ?? '';
}

function accentBlind(text: string): string {
  const letter = (plain: string): string => `[${plain}${spellingsOf(plain)}][${MARKS}]*`;
  return foldLatin(text).replace(/ss|ae|oe|th|ij|[^]/gu, (part) => {
    if (!/^[a-z]/.test(part)) return escapePattern(part);
    return part[1] ? `([${spellingsOf(part)}]|${letter(part[0])}${letter(part[1])})` : letter(part);
  });
}

/** The same condition in the engine's own language. */
export function toStandard(condition: FilterCondition): FilterCondition {
  if (condition.kind !== 'tag') return condition;
  const { key, operator, value } = condition;
  if (operator === '=' || operator === '!=') {
    if (value !== '') return condition;
    // The engine drops a comparison with an empty value, and so would select everything.
    return { kind: 'regex', key, value: '^$', negated: operator === '!=', ignoreCase: false };
  }
  const pattern =
    operator === '^' ? `(^|;)${escapePattern(value)}(;|$)` : accentBlind(value) || '^';
  return { kind: 'regex', key, value: pattern, negated: false, ignoreCase: operator === '%' };
}
