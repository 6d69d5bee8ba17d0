import { escapeText } from '../../core/syntax/markup.js';
import { firstBindings, startTag, type Bindings } from './start-tag.js';
import type { XmlElement, XmlNote } from './tree.js';

/** Collects markup in blocks, since millions of joined strings keep the garbage collector busy. */
export class Writer {
  protected readonly pieces: string[] = [];
  private readonly blocks: string[] = [];

  constructor(protected readonly indent: string) {}

  /** `margin` is the line break and indent that stand before the element, or nothing. */
  element(element: XmlElement, outer: Bindings, margin: string): void {
    const { name, tag, bindings } = startTag(element, outer);
    const { text, children, notesInside } = element;
    if (children.length === 0 && !notesInside) {
      this.pieces.push(text ? `${tag}>${escapeText(text)}</${name}>` : `${tag}/>`);
      return;
    }
    this.pieces.push(tag, '>');
    this.content(element, bindings, margin);
    this.pieces.push(`</${name}>`);
  }

  result(): string {
    return this.blocks.join('') + this.pieces.join('');
  }

  protected content(element: XmlElement, bindings: Bindings, margin: string): void {
    const { pieces } = this;
    const { text, children } = element;
    const isLaidOut = margin !== '' && text === '' && children.length > 0 && !element.isVerbatim;
    const inner = isLaidOut ? margin + this.indent : '';
    let written = 0;
    const writeTextTo = (offset = Infinity) => {
      // After an edit, an old offset can fall between the halves of a character.
      const end = Math.min(offset + +(text.codePointAt(offset - 1)! > 0xffff), text.length);
      if (end > written) pieces.push(escapeText(text.slice(written, (written = end))));
    };
    const writeNotes = (notes: XmlNote[] = []) => {
      for (const { markup, offset } of notes) {
        writeTextTo(offset);
        pieces.push(inner, markup);
      }
    };
    for (const child of children) {
      if (child.notesBefore) writeNotes(child.notesBefore);
      if (text) writeTextTo(child.offset);
      pieces.push(inner);
      this.element(child, bindings, inner);
    }
    writeNotes(element.notesInside);
    writeTextTo();
    if (isLaidOut) pieces.push(margin);
    if (pieces.length > 4096) this.blocks.push(pieces.splice(0).join(''));
  }
}

/** One element as XML that stands alone. Without `indent` no white space is added. */
export function writeElement(element: XmlElement, indent = ''): string {
  const writer = new Writer(indent);
  writer.element(element, firstBindings(), indent && '\n');
  return writer.result();
}

/** A whole document, to be saved as UTF-8. */
export function writeTree(root: XmlElement, indent: string): string {
  const markupOf = (notes: XmlNote[] = []) => notes.map(({ markup }) => markup);
  const doctype = root.span?.source.doctype;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    ...(doctype ? [doctype.markup] : []),
    ...markupOf(root.notesBefore),
    writeElement(root, indent),
    ...markupOf(root.notesAfter),
    '',
  ].join('\n');
}
