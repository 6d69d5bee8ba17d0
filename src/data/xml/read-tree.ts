import { checkLimit } from '../../core/checks/check.js';
import { limitExceeded } from '../../core/checks/limit.js';
import type { Bytes } from '../../core/values/bytes.js';
import { decodeText } from '../../text/encoding/decode.js';
import { createXmlParser, declaredXmlEncoding } from './parser.js';
import type { XmlAttribute, XmlElement } from './tree.js';

/** How XML is read. */
export interface XmlReadOptions {
  /** The encoding of bytes. By default it is the declared one, or else it is detected. */
  readonly encoding?: string;
  /** The most bytes, or UTF-16 units of a string, in one file. @defaultValue 128 MiB */
  readonly maxBytes?: number;
  /** How deep elements may be nested. @defaultValue 256 */
  readonly maxDepth?: number;
}

export const DEFAULT_MAX_DEPTH = 256;
const XMLNS = 'http://www.w3.org/2000/xmlns/';

function decode(action: string, input: string | Bytes, options: XmlReadOptions): string {
  const { encoding, maxBytes = 128 * 1024 * 1024 } = options;
  checkLimit(action, { maxBytes });
  if ((typeof input === 'string' ? input.length : input?.byteLength) > maxBytes) {
    throw limitExceeded(action, { what: 'the size', option: 'maxBytes', limit: maxBytes });
  }
  const declared = declaredXmlEncoding;
  return decodeText(input, { encoding, declared, maxBytes, strict: true }).text;
}

/** Reads a whole document, and gives its root. */
export function readTree(
  action: string,
  input: string | Bytes,
  options: XmlReadOptions = {},
): XmlElement {
  const { maxDepth = DEFAULT_MAX_DEPTH } = options;
  checkLimit(action, { maxDepth });
  const parser = createXmlParser(action, { xmlns: true });
  const open: XmlElement[] = [];
  let root!: XmlElement;
  let notes: string[] | undefined;
  const takeNotes = () => {
    const taken = notes;
    notes = undefined;
    return taken;
  };
  const addText = (text: string) => {
    if (open.length > 0) open[open.length - 1].text += text;
  };

  parser.on('opentag', (tag) => {
    if (open.length >= maxDepth) {
      const what = `the nesting at line ${parser.line}`;
      throw limitExceeded(action, { what, option: 'maxDepth', limit: maxDepth });
    }
    const attributes: XmlAttribute[] = [];
    let declarations;
    for (const key in tag.attributes) {
      const { local, uri, prefix, value } = tag.attributes[key];
      if (uri === XMLNS) declarations = tag.ns;
      else attributes.push({ name: local, namespace: uri, prefix, value });
    }
    const parent = open.at(-1);
    const element: XmlElement = {
      name: tag.local,
      namespace: tag.uri,
      prefix: tag.prefix,
      declarations,
      attributes,
      children: [],
      text: '',
      offset: parent?.text.length,
      line: parser.line,
      notesBefore: takeNotes(),
    };
    if (parent) parent.children.push(element);
    else root = element;
    open.push(element);
  });
  parser.on('closetag', () => {
    const element = open.pop()!;
    if (notes) element.notesInside = takeNotes();
  });
  parser.on('text', addText);
  const text = decode(action, input, options);
  const addNote = (markup: string) => void (notes ??= []).push(markup);
  // With all of its handlers set, V8 turns the parser into a dictionary, which is far slower.
  if (text.includes('<![CDATA[')) parser.on('cdata', addText);
  if (text.includes('<!--')) parser.on('comment', (body) => addNote(`<!--${body}-->`));
  if (/<\?(?!xml\s)/.test(text)) {
    parser.on('processinginstruction', ({ target, body }) => addNote(`<?${target} ${body}?>`));
  }
  parser.write(text).close();
  root.notesAfter = notes;
  return root;
}
