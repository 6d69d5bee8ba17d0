// Bayes's rule over encodings and languages. Each encoding's reading is costed in each language
// that it serves, and the chances of all that give the same text are added up.
import { exp } from '../../../core/math/exp.js';
import { log } from '../../../core/math/log.js';
import { MULTI_BYTE } from '../charsets.js';
import { decodeBytes } from '../decoders.js';
import type { Guess } from '../detect-unicode.js';
import { LANGUAGES } from '../tables/languages.js';
import { alphabetModel } from './alphabet-model.js';
import { CANDIDATES, type Candidate } from './candidates.js';
import { eastAsianModel } from './east-asian-model.js';
import { excerptOf, type Excerpt } from './excerpt.js';
import { isInLatin } from './language.js';
import { shapeOf } from './shape.js';

/** What it costs that a word is from another language of the same encoding. */
const LOAN_WORD = 4;
/** The share of texts that mix an encoding's languages freely, as a list of customers does. */
const MIXED_SHARE = 0.1;
/** The most that an ASCII word counts against a language, since English turns up in all of them. */
const ENGLISH_WORD = 2.5;
/** What each word costs in another script than Latin, where none has two high bytes. */
const STRAY_BYTE = 4;
/** How many times likelier it is that a hint is right than wrong. */
const HINT_ODDS = 30;
/** Pairs of letters are not independent evidence, so costs are divided by this for a chance. */
const TEMPERATURE = 1.35;
/** Some texts are in an encoding or a language that is not known here. */
const HIGHEST_CONFIDENCE = 0.999;
/** An earlier candidate names a text unless a later one is about twenty times likelier. */
const NAMING_MARGIN = 3;

const models = /* @__PURE__ */ new Map<string, (word: string) => number>();

function modelOf(language: string): (word: string) => number {
  if (!models.has(language)) {
    const { table } = LANGUAGES[language];
    models.set(language, 'pairs' in table ? alphabetModel(table) : eastAsianModel(table));
  }
  return models.get(language)!;
}

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

/** The cost of one or another of some things, from the cost of each. */
function costOfAny(costs: readonly number[]): number {
  const least = Math.min(...costs);
  return costs.length === 1 ? least : least - log(sum(costs.map((cost) => exp(least - cost))));
}

/** What is known of a language before the words with high bytes are read. */
interface Prior {
  readonly weight: number;
  readonly contextCost: number;
}

function priorsOf({ neighbours, strays }: Excerpt, hints: readonly string[]): Map<string, Prior> {
  const inEnglish = neighbours.map(modelOf('en'));
  const priors = new Map<string, Prior>();
  for (const [language, { weight, also, table }] of Object.entries(LANGUAGES)) {
    const isHinted = hints.some((hint) => hint === language || also.includes(hint));
    const costOf = (word: string, i: number): number =>
      Math.min(modelOf(language)(word) - inEnglish[i], ENGLISH_WORD);
    const contextCost = isInLatin(table)
      ? sum(neighbours.map(costOf))
      : neighbours.length * ENGLISH_WORD + strays * STRAY_BYTE;
    priors.set(language, { weight: weight + (isHinted ? HINT_ODDS : 0), contextCost });
  }
  return priors;
}

/** The cost of each word in each language. */
function wordCosts(words: string[], encoding: string, languages: string[]): number[][] {
  if (MULTI_BYTE.test(encoding)) return [words.map(modelOf(languages[0]))];
  // Hebrew in this encoding is mostly stored in the order in which it is shown.
  const isReversed = encoding === 'iso-8859-8';
  const shapes = words.map((word) => shapeOf(isReversed ? [...word].reverse().join('') : word));
  return languages
    .map(modelOf)
    .map((model) => shapes.map(({ letters, cost }) => cost + model(letters)));
}

function costOfReading(words: string[], candidate: Candidate, priors: Map<string, Prior>): number {
  const [encoding, share, served] = candidate;
  const languages = served.split(' ');
  const costs = wordCosts(words, encoding, languages);
  const own = languages.map((language) => priors.get(language)!);
  const weight = sum(own.map((prior) => prior.weight));
  const shareCosts = own.map((prior) => log(weight / prior.weight));
  const inAny = words.map((_, i) => costOfAny(costs.map((row, j) => row[i] + shareCosts[j])));
  const byLanguage = own.map(({ contextCost }, j) => {
    // English has no letters of its own outside ASCII, so all such words in it are loans.
    const loan = languages[j] === 'en' ? 1 : LOAN_WORD;
    const wordCost = sum(costs[j].map((cost, i) => Math.min(cost, inAny[i] + loan)));
    return shareCosts[j] + contextCost + wordCost;
  });
  const contextCost = costOfAny(own.map((prior, j) => prior.contextCost + shareCosts[j]));
  const mixed = sum(inAny) + contextCost - log(MIXED_SHARE);
  return costOfAny([...byLanguage, mixed]) - log(share * weight);
}

/** The encodings that give different texts for bytes that are not Unicode, the likeliest first. */
export function rankLegacy(bytes: Uint8Array, hints: readonly string[]): Guess[] {
  const excerpt = excerptOf(bytes);
  const priors = priorsOf(excerpt, hints);
  const byText = new Map<string, { encoding: string; cost: number }[]>();
  for (const candidate of CANDIDATES) {
    const [encoding] = candidate;
    const { text } = decodeBytes(excerpt.bytes, encoding);
    const cost = costOfReading(text.split('\n').slice(0, -1), candidate, priors);
    byText.set(text, [...(byText.get(text) ?? []), { encoding, cost }]);
  }
  const readings = [...byText.values()].map((alike) => {
    const total = costOfAny(alike.map(({ cost }) => cost));
    const { encoding } = alike.find(({ cost }) => cost < total + NAMING_MARGIN) ?? alike[0];
    return { encoding, cost: total / TEMPERATURE };
  });
  const all = costOfAny(readings.map(({ cost }) => cost));
  return readings
    .sort((a, b) => a.cost - b.cost)
    .map(({ encoding, cost }) => ({ encoding, confidence: HIGHEST_CONFIDENCE * exp(all - cost) }));
}
