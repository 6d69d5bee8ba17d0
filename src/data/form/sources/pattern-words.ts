// Tells what a pattern wants in words, with an example.
import type { SimpleType } from '../../xsd/values/simple-type.js';

export interface Advice {
  /** To be read after the field's name. */
  readonly message: string;
  readonly example?: string;
}

// By the name of the type or of the field. The examples are those of the standards.
const KNOWN: readonly (readonly [name: RegExp, what: string, example: string])[] = [
  [/^IBAN/, 'a country code, two check digits and the account number', 'DE89370400440532013000'],
  [/^(Any)?BIC/, 'a bank code of 8 or 11 letters and digits', 'DEUTDEFF'],
  [/CurrencyCode$|^Ccy$/, 'a currency code of 3 letters', 'EUR'],
  [/^CountryCode$/, 'a country code of 2 letters', 'DE'],
  [/^LEI/, '18 letters or digits and two check digits', '506700GE1G29325QX363'],
  [/^PhoneNumber$/, 'a + and the country code, a hyphen and the number', '+49-301234567'],
  [/^UUID/, 'a UUID', '8a562c67-ca16-48ba-b074-65581be6f011'],
];
const CLASSES: Readonly<Record<string, string>> = {
  '0-9': 'digit',
  'A-Z': 'capital letter',
  'a-z': 'small letter',
  'A-Za-z': 'letter',
  '0-9A-Z': 'capital letter or digit',
  '0-9a-z': 'small letter or digit',
  '0-9A-Za-z': 'letter or digit',
};
const PIECE =
  /(?:\[((?:0-9|A-Z|a-z)+)\]|(\\d)|\\?([-/:_ ]|(?<=\\)[.+]))(?:\{(\d+)(?:,(\d+))?\}|(\+))?/gy;
const MOST_PIECES = 5;
const MOST_STATES_TRIED = 2000;

/** A pattern such as `[A-Z]{2}\d{3,5}`, as "2 capital letters, then 3 to 5 digits". */
function describe(source: string): string | undefined {
  const pieces = [...source.matchAll(PIECE)];
  if (pieces.length > MOST_PIECES || pieces.map(([whole]) => whole).join('') !== source)
    return undefined;
  const words = pieces.map(([, ranges = '0-9', , literal, min = '1', max = min, isOpen]) => {
    const noun = literal
      ? `“${literal}”`
      : CLASSES[[...new Set(ranges.match(/.../g))].sort().join('')];
    const plural = noun.replace(/letter|digit/g, '$&s');
    if (isOpen) return plural;
    if (max === '1' && min === '1') return literal ? noun : `a ${noun}`;
    return `${min === max ? min : `${min} to ${max}`} ${plural}`;
  });
  return words.join(', then ') || undefined;
}

/** A short value that a type accepts, found by walking its pattern. */
function exampleOf(type: SimpleType): string | undefined {
  const [{ automaton, start, source }] = type.patterns;
  const shortest = Number(type.source.length ?? type.source.minLength) || 1;
  const others = [
    ...new Set(`0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz${source} `),
  ];
  const queue = [{ state: start, text: '' }];
  const seen = new Set<string>();
  for (const { state, text } of queue) {
    const { length } = text;
    if (state.isFinal && length >= shortest && !type.check(text)) return text;
    const running = String.fromCharCode(65 + (length % 26), 49 + (length % 9), 97 + (length % 26));
    for (const character of seen.size < MOST_STATES_TRIED ? [...running, ...others] : []) {
      const next = automaton.step(state, character.codePointAt(0)!);
      const key = `${next.id} ${Math.min(length + 1, shortest)}`;
      if (next === automaton.failed || seen.has(key)) continue;
      seen.add(key);
      queue.push({ state: next, text: text + character });
    }
  }
  return undefined;
}

const examples = new WeakMap<SimpleType, string | undefined>();

/** Says why the text of a field does not match `source`, which is one of its type's patterns. */
export function advise(
  type: SimpleType,
  { name, text, source }: { name: string; text: string; source?: string },
): Advice {
  const [, what, known] =
    KNOWN.find(
      ([names, , example]) =>
        (names.test(type.source.typeName ?? '') || names.test(name)) && !type.check(example),
    ) ?? [];
  if (!known && !examples.has(type)) examples.set(type, exampleOf(type));
  const example = known ?? examples.get(type);
  const pattern = type.patterns.find((each) => each.source === source) ?? type.patterns[0];
  const words = what ?? describe(pattern.source);
  if (words)
    return { message: `must be ${words}${example ? `, such as ${example}` : ''}`, example };
  const stranger = [...text].find((character) => !pattern.mayHold(character));
  const fault = stranger
    ? `cannot hold ${/\s/.test(stranger) ? (stranger === ' ' ? 'spaces' : 'tabs or line breaks') : `“${stranger}”`}`
    : 'is not in the right form';
  return { message: example ? `${fault}. An example is ${example}` : fault, example };
}
