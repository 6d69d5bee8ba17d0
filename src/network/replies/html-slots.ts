// Finds where in the markup each value of a template stands, since that decides what is safe there.

/**
 * - `text`: between tags, or in a quoted attribute, where escaping is enough.
 * - `url`: at the start of a quoted attribute that a browser follows.
 * - `word`: in a tag but outside quotes, where a space would start another attribute.
 * - `code`: in a script, a style sheet or an event handler, where escapes are not read or do not help.
 */
export type Slot = 'text' | 'url' | 'word' | 'code';

const URL_ATTRIBUTE = /^(href|src|action|formaction|data|xlink:href)$/i;
const CODE_ATTRIBUTE = /^(on\w+|srcdoc)$/i;

/** Stands for the earlier values. */
const VALUE = '\0';

/** A comment or a tag, which may be cut off by the end. Group 1 is a tag's name, and 2 its `>`. */
const TOKEN =
  /<!--[^]*?(?:-->|$)|<(\/?[a-z\0][^\s/>]*|\/?$)(?:=\s*"[^"]*"?|=\s*'[^']*'?|[^>])*(>)?/gi;

/** An attribute with a quoted value. Its last group is empty while the value is open. */
const QUOTED = /([^\s"'=/]*)\s*=\s*(["'])((?:(?!\2)[^])*)(\2?)/g;

function slotInTag(tag: string): Slot {
  const [, name, , start, closed] = [...tag.matchAll(QUOTED)].at(-1) ?? [];
  if (closed !== '') return 'word';
  if (CODE_ATTRIBUTE.test(name!)) return 'code';
  return URL_ATTRIBUTE.test(name!) && /^[\s\0]*$/.test(start!) ? 'url' : 'text';
}

function slotAfter(markup: string): Slot {
  const tokens = new RegExp(TOKEN);
  for (let token; (token = tokens.exec(markup));) {
    const [tag, name, end] = token;
    if (name === undefined) continue;
    if (!end) return slotInTag(tag);
    if (!/^(script|style)$/i.test(name)) continue;
    const length = markup.slice(tokens.lastIndex).search(new RegExp(`</${name}`, 'i'));
    if (length < 0) return 'code';
    tokens.lastIndex += length;
  }
  return 'text';
}

const slotsByTemplate = /* @__PURE__ */ new WeakMap<readonly string[], Slot[]>();

/** The slot of each value of a template. It is worked out once for each place in the source. */
export function slotsOf(strings: readonly string[]): Slot[] {
  let slots = slotsByTemplate.get(strings);
  if (!slots) {
    slots = strings.slice(1).map((_, index) => slotAfter(strings.slice(0, index + 1).join(VALUE)));
    slotsByTemplate.set(strings, slots);
  }
  return slots;
}
