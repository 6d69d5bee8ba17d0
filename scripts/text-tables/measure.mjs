// Counts what follows what, and writes the counts as src/text/encoding/legacy reads them.
import iconv from 'iconv-lite';

const ASCII_LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];
/** Each language counts as this many characters, whatever the size of its texts. */
const SAMPLE_SIZE = 60_000;
/** Added to the seen and the expected count of a pair, so that rare pairs stay near to chance. */
const PAIR_SMOOTHING = 3;
const RAREST_LETTER = 5e-5;
/** Added to each letter's count, since names use the rare letters more than other words do. */
const LETTER_SMOOTHING = 15;
const RAREST_ONE_LETTER_WORD = 1e-3;

/**
 * The costs that a pair of letters, and an East Asian character, can have. Finer levels add 3 KB and
 * gain under a point on held-out text.
 */
export const PAIR_LEVELS = [-2, 0, 2.5, 4.6];
export const CHARACTER_LEVELS = [4, 7, 10.5];

const add = (counts, key, amount) => counts.set(key, (counts.get(key) ?? 0) + amount);
const sum = (values) => [...values].reduce((a, b) => a + b, 0);
const clamp = (value, low, high) => Math.min(Math.max(Math.round(value), low), high);
const writeCost = (chance) => String.fromCharCode(40 + clamp(-2 * Math.log(chance), 0, 28));

/** Writes each run of three or more successive characters as a range, such as `а-я`. */
export function writeRanges(text) {
  const isNext = (i) => text.charCodeAt(i) === text.charCodeAt(i - 1) + 1;
  return [...text]
    .map((character, i) => (isNext(i) && isNext(i + 1) ? '-' : character))
    .join('')
    .replace(/-+/g, '-');
}

/** Each cost as the nearest of its levels, three to a character. */
function writeLevels(costs, levels) {
  const nearest = costs.map((cost) =>
    levels.findIndex((level, i) => cost < (level + (levels[i + 1] ?? Infinity)) / 2),
  );
  let text = '';
  for (let i = 0; i < nearest.length; i += 3) {
    const [first, second = 0, third = 0] = nearest.slice(i, i + 3);
    text += String.fromCharCode(40 + first + 4 * second + 16 * third);
  }
  return text;
}

/** The letters that are words by themselves in prose. Pairs cannot tell those from the rest. */
function oneLetterWords(words) {
  const counts = new Map();
  for (const word of words) if (word.length === 1 && word > '\x7f') add(counts, word, 1);
  return [...counts.keys()]
    .filter((word) => counts.get(word) > RAREST_ONE_LETTER_WORD * words.length)
    .sort()
    .join('');
}

/** The weight of each word. `damp` is applied to how often a text has it. */
function weighWords(texts, wordsIn, damp) {
  const weights = new Map();
  const allShares = sum(texts.map(([, share]) => share));
  for (const [text, share] of texts) {
    const counts = new Map();
    for (const word of wordsIn(text)) add(counts, word, 1);
    const size = sum([...counts].map(([word, count]) => (word.length + 1) * damp(count)));
    for (const [word, count] of counts)
      add(weights, word, (damp(count) * SAMPLE_SIZE * share) / allShares / size);
  }
  return weights;
}

function countPairs(weights, classOf) {
  const [singles, pairs] = [new Map(), new Map()];
  for (const [word, weight] of weights) {
    let previous = classOf(' ');
    for (const character of `${word} `) {
      const next = classOf(character);
      add(singles, next, weight);
      add(pairs, `${previous}${next}`, weight);
      previous = next;
    }
  }
  return { singles, pairs };
}

export function measureAlphabet({ texts, script = 'Latin', letters: given }, language) {
  const isLatin = script === 'Latin';
  const word = new RegExp(`(?:(?=\\p{L}|\\p{M})[\\p{sc=${script}}\\u0300-\\u036f])+`, 'gu');
  const wordsIn = (text) =>
    text
      .replace(/[\u05b0-\u05c7\u064b-\u0652]/g, '')
      .toLocaleLowerCase(language)
      .match(word);
  // The detector reads each distinct word once, so frequent words are damped here too.
  const weights = weighWords(texts, wordsIn, Math.sqrt);
  const { singles, pairs } = countPairs(weights, (letter) => letter);
  const letters =
    given ??
    [...singles.keys()]
      .filter(
        (letter) =>
          letter > '\x7f' && letter < '\u0f00' && singles.get(letter) > RAREST_LETTER * SAMPLE_SIZE,
      )
      .sort()
      .join('');
  const classes = [' ', ...(isLatin ? ASCII_LETTERS : []), ...letters];
  const countOf = (letter) => (singles.get(letter) ?? 0) + LETTER_SMOOTHING;
  const pairCosts = [];
  for (const first of classes) {
    for (const second of classes) {
      if (first < '\x80' && second < '\x80') continue;
      const expected = (countOf(first) * countOf(second)) / SAMPLE_SIZE;
      const seen = pairs.get(first + second) ?? 0;
      pairCosts.push(Math.log((expected + PAIR_SMOOTHING) / (seen + PAIR_SMOOTHING)));
    }
  }
  return {
    letters: writeRanges(letters),
    costs: classes.map((letter) => writeCost(countOf(letter) / SAMPLE_SIZE)).join(''),
    pairs: writeLevels(pairCosts, PAIR_LEVELS),
    words: oneLetterWords(wordsIn(texts[0][0])),
  };
}

/** The first stands for a word's start and end too. */
export const CHARACTER_KINDS = [
  /[^\P{ASCII}A-Za-z]/u,
  /[A-Za-z]/,
  /\p{sc=Han}/u,
  /\p{sc=Hiragana}/u,
  /[\u30a1-\u30fc]/,
  /[\uff66-\uff9f]/,
  /\p{sc=Hangul}/u,
  /./su,
];

function listedCharacters({ encoding, leads }) {
  const characters = [];
  for (const [first, last] of leads) {
    for (let lead = first; lead <= last; lead++) {
      for (let trail = encoding === 'big5' ? 0x40 : 0xa1; trail < 0xff; trail++) {
        if (trail < 0x7f || trail > 0xa0)
          characters.push(iconv.decode(Buffer.of(lead, trail), encoding)[0]);
      }
    }
  }
  return characters;
}

export function measureEastAsian({ texts, encoding, leads }) {
  const kindOf = (character) => CHARACTER_KINDS.findIndex((kind) => kind.test(character));
  const weights = weighWords(
    texts,
    (text) => text.match(/[^ \n]*\P{ASCII}[^ \n]*/gu),
    (count) => count ** 0.8,
  );
  const kinds = countPairs(weights, kindOf);
  const { singles } = countPairs(weights, (character) => character);
  const kindCosts = CHARACTER_KINDS.flatMap((_, first) => {
    // A kind that the texts hardly have, such as Han in Korean, still comes in runs.
    const counts = CHARACTER_KINDS.map(
      (_, second) =>
        (kinds.pairs.get(`${first}${second}`) ?? 0) + (second === first || second === 0 ? 30 : 5),
    );
    return counts.map((count) => writeCost(count / sum(counts)));
  });
  const costs = listedCharacters({ encoding, leads }).map((character) => {
    const kind = kindOf(character);
    const inKind = Math.max(kinds.singles.get(kind) ?? 0, 1000);
    // A character that was never seen still counts as half a sighting.
    return Math.log(inKind / ((singles.get(character) ?? 0) + 0.5));
  });
  return {
    encoding,
    leads,
    levels: writeLevels(costs, CHARACTER_LEVELS),
    kindCosts: kindCosts.join(''),
  };
}
