// XSD's regular expressions. They match a whole value, `^` and `$` are ordinary characters, `\d` and
// `\w` cover all of Unicode, and classes can be subtracted.
import { NAME_PART, NAME_START } from '../../xml/names.js';
import { Automaton, type State } from '../automaton.js';
import { invalidSchema, unsupported } from '../errors.js';
import { blockRanges } from './blocks.js';

type CharacterSet = (code: number) => boolean;

const CLASSES: Readonly<Record<string, string>> = {
  s: ' \\t\\n\\r',
  d: '\\p{Nd}',
  w: '^\\p{P}\\p{Z}\\p{C}',
  i: `:${NAME_START}`,
  c: `${NAME_PART}:`,
};
const CONTROLS: Readonly<Record<string, number>> = { n: 10, r: 13, t: 9 };
const CATEGORY = /^(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;
const MAX_NESTING = 100;

const between =
  (low: number, high: number): CharacterSet =>
  (code) =>
    code >= low && code <= high;
const not =
  (set: CharacterSet): CharacterSet =>
  (code) =>
    !set(code);
const asSet = (item: number | CharacterSet): CharacterSet =>
  typeof item === 'number' ? between(item, item) : item;

function nativeClass(source: string): CharacterSet {
  const expression = new RegExp(`[${source}]`, 'u');
  return (code) => expression.test(String.fromCodePoint(code));
}

class PatternParser {
  readonly automaton = new Automaton<number>();
  readonly sets: CharacterSet[] = [];
  hasBareBracket = false;
  private at = 0;
  private depth = 0;

  constructor(
    private readonly source: string,
    private readonly place: string,
  ) {}

  parse(): State<number> {
    const start = this.alternatives();
    if (this.at < this.source.length) this.fail('a ) that closes nothing');
    return start;
  }

  private fail(reason: string): never {
    throw invalidSchema(`${this.place}: the pattern ${this.source} has ${reason}`);
  }

  private take(text: string): boolean {
    const isNext = this.source.startsWith(text, this.at);
    if (isNext) this.at += text.length;
    return isNext;
  }

  private match(sticky: RegExp): RegExpExecArray | null {
    sticky.lastIndex = this.at;
    const found = sticky.exec(this.source);
    if (found) this.at = sticky.lastIndex;
    return found;
  }

  private nested<T>(read: () => T, end: string): T {
    if (++this.depth > MAX_NESTING) this.fail(`more than ${MAX_NESTING} levels`);
    const result = read();
    if (!this.take(end)) this.fail(`no closing ${end}`);
    this.depth--;
    return result;
  }

  private alternatives(): State<number> {
    const branches = [];
    do {
      const pieces = [];
      while (!'|)'.includes(this.source[this.at] ?? ')')) pieces.push(this.quantified(this.atom()));
      branches.push(this.automaton.sequence(pieces));
    } while (this.take('|'));
    return this.automaton.either(branches);
  }

  private quantified(atom: State<number>): State<number> {
    const found = this.match(/[?*+]|\{(\d+)(,(\d*))?\}/y);
    if (!found) return this.source[this.at] === '{' ? this.fail('a bad count') : atom;
    const [sign, least, comma, most] = found;
    if (!least) return this.automaton.repeat(atom, +(sign === '+'), sign === '?' ? 1 : Infinity);
    const max = comma ? Number(most || Infinity) : +least;
    if (max < +least) this.fail(`the backward count ${sign}`);
    return this.automaton.repeat(atom, +least, max);
  }

  private atom(): State<number> {
    if (this.take('(')) return this.nested(() => this.alternatives(), ')');
    const set = this.characters();
    this.sets.push(set);
    return this.automaton.symbol(set);
  }

  private characters(): CharacterSet {
    if (this.take('[')) return this.nested(() => this.group(), ']');
    if (this.take('.')) return (code) => code !== 10 && code !== 13;
    if ('?*+]'.includes(this.source[this.at])) this.fail(`a stray ${this.source[this.at]}`);
    return asSet(this.item());
  }

  private group(): CharacterSet {
    const isNegated = this.take('^');
    const sets: CharacterSet[] = [];
    const listed: CharacterSet = (code) => sets.some((set) => set(code)) !== isNegated;
    while ((this.source[this.at] ?? ']') !== ']') {
      if (sets.length > 0 && this.take('-[')) {
        const subtracted = this.nested(() => this.group(), ']');
        return (code) => listed(code) && !subtracted(code);
      }
      this.hasBareBracket ||= this.source[this.at] === '[';
      sets.push(this.range());
    }
    return sets.length > 0 ? listed : this.fail('an empty class');
  }

  private range(): CharacterSet {
    const low = this.item();
    if (typeof low !== 'number' || !this.match(/-(?=[^[\]])/y)) return asSet(low);
    const high = this.item();
    return typeof high === 'number' && high >= low ? between(low, high) : this.fail('a bad range');
  }

  /** A character, or the set that an escape stands for. */
  private item(): number | CharacterSet {
    const [, isEscaped, character] = this.match(/(\\?)([^])/uy)!;
    if (!isEscaped)
      return character === '\\' ? this.fail('a \\ at its end') : character.codePointAt(0)!;
    if (!/[a-z\d]/i.test(character)) return character.codePointAt(0)!;
    if (character in CONTROLS) return CONTROLS[character];
    const letter = character.toLowerCase();
    if (letter !== 'p' && !(letter in CLASSES)) this.fail(`\\${character}, which XSD lacks`);
    const set = letter === 'p' ? this.property() : nativeClass(CLASSES[letter]);
    return letter === character ? set : not(set);
  }

  private property(): CharacterSet {
    const name = this.match(/\{([\w-]+)\}/y)?.[1] ?? '';
    if (CATEGORY.test(name)) return nativeClass(`\\p{${name}}`);
    if (!name.startsWith('Is')) this.fail(`the unknown category \\p{${name}}`);
    const ranges = blockRanges(name.slice(2));
    if (ranges.length === 0) throw unsupported(`the block \\p{${name}}`, this.place);
    return (code) => ranges.some(([low, high]) => code >= low && code <= high);
  }
}

export interface Pattern {
  readonly source: string;
  readonly automaton: Automaton<number>;
  readonly start: State<number>;
  /** A class holds a `[` without a backslash, which XSD forbids although its meaning is clear. */
  readonly hasBareBracket: boolean;
  /** Tests a whole value, in time proportional to its length. */
  matches(text: string): boolean;
  /** Whether a character has any place in the pattern. */
  mayHold(character: string): boolean;
}

/** `place` starts an error's message. */
export function compilePattern(source: string, place: string): Pattern {
  const parser = new PatternParser(source, place);
  const start = parser.parse();
  const { automaton, sets } = parser;
  return {
    source,
    automaton,
    start,
    hasBareBracket: parser.hasBareBracket,
    matches(text) {
      let state = start;
      for (let i = 0; i < text.length && state !== automaton.failed; i++) {
        const code = text.codePointAt(i)!;
        if (code > 0xffff) i++;
        state = automaton.step(state, code);
      }
      return state.isFinal;
    },
    mayHold: (character) => sets.some((set) => set(character.codePointAt(0)!)),
  };
}
