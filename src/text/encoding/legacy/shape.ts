// What a word costs for its capitals and symbols, which is much the same in every alphabet. A cost
// is minus the natural logarithm of a chance, so each 2.3 is ten times rarer.

/** A symbol's cost, and what is added where a letter stands directly before it or after it. */
type SymbolCosts = readonly [alone: number, afterLetter: number, beforeLetter: number];

const SYMBOLS: readonly (readonly [symbols: RegExp, costs: SymbolCosts])[] = [
  [/’/, [4.5, 0, 0]],
  [/[–\xa0“”]/, [6, 1, 0.5]],
  [/[—…]/, [7, 1.5, 1.5]],
  [/[«„‘¿¡]/, [6.5, 5, 0]],
  [/[»،؛؟]/, [6, 0, 5]],
  [/°/, [6, 2, 0]],
  [/[€£©®™•§№]/, [6.5, 4, 4]],
  [/[´·\xad\u200c-\u200f־׳״―]/, [8.5, 0, 0]],
  // These are likelier after a letter than alone.
  [/[²³]/, [9, -2, 4]],
  [/[ºª]/, [7, 0, 4]],
  [/[µ‚‹]/, [9.5, 4, 0]],
  [/[¥¢±×½¼¾‰›₪₫฿\p{Nd}]/u, [9, 3, 4]],
  [/[\p{Cc}\p{Co}\ufffd]/u, [20, 0, 0]],
  [/[\u2500-\u25a0]/, [10, 4, 4]],
  [/\p{ASCII}/u, [3.5, 0.5, 1]],
  [/./, [12, 2, 2]],
];
const BOX_DRAWING = /[\u2500-\u25a0]/;

/** DOS programs draw tables with long lines, which have a corner or a crossing now and then. */
function costInBox(before: string, piece: string): number {
  if (before === piece) return 0.3;
  return /[─═]/.test(before + piece) ? 3.5 : 6;
}

/** `ß` has no capital, and so stands among capitals too. */
const LOWER = /[^\P{Ll}ß]/u;
const LETTER = /(?![ªºµƒˆˇ])[\p{L}\p{M}]/u;

/** The costs of a small letter and of a capital, by what the word has shown so far. */
const CASE_COSTS = {
  start: [0.6, 0.8],
  lower: [0, 7],
  capital: [0.15, 2],
  capitals: [5.5, 0],
} as const;

interface Traits {
  /** In lower case, or a space for a symbol. */
  readonly letter: string;
  /** 0 for a small letter, and 1 for a capital. */
  readonly letterCase?: 0 | 1;
  readonly symbol?: SymbolCosts;
}

const knownTraits = /* @__PURE__ */ new Map<string, Traits>();

function traitsOf(character: string): Traits {
  let traits = knownTraits.get(character);
  if (traits) return traits;
  if (LETTER.test(character)) {
    // Lower case would make two characters of İ.
    const letter = character === 'İ' ? character : character.toLowerCase();
    const isCapital = /\p{Lu}/u.test(character);
    traits = { letter, letterCase: isCapital ? 1 : LOWER.test(character) ? 0 : undefined };
  } else {
    traits = { letter: ' ', symbol: SYMBOLS.find(([symbols]) => symbols.test(character))![1] };
  }
  knownTraits.set(character, traits);
  return traits;
}

/** A word's letters in lower case, with a space for each symbol, and the cost of all else about it. */
export function shapeOf(word: string): { letters: string; cost: number } {
  let letters = '';
  let cost = 0;
  let state: keyof typeof CASE_COSTS = 'start';
  let previous: Traits | undefined;
  for (let i = 0; i < word.length; i++) {
    const traits = traitsOf(word[i]);
    const { letter, letterCase, symbol } = traits;
    letters += letter;
    if (symbol) {
      const continuesBox = symbol === previous?.symbol && BOX_DRAWING.test(word[i]);
      cost += continuesBox ? costInBox(word[i - 1], word[i]) : symbol[0];
      if (previous && !previous.symbol) cost += symbol[1];
      state = 'start';
    } else cost += previous?.symbol?.[2] ?? 0;
    if (letterCase !== undefined) {
      cost += CASE_COSTS[state][letterCase];
      state = letterCase === 0 ? 'lower' : state.startsWith('capital') ? 'capitals' : 'capital';
    }
    previous = traits;
  }
  return { letters, cost };
}
