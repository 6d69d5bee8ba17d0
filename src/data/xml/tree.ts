import type { Scope } from './scope.js';

export interface XmlAttribute {
  readonly name: string;
  readonly namespace: string;
  readonly prefix?: string;
  value: string;
}

/** What a start tag says. Names are local names. */
export interface XmlTag {
  readonly name: string;
  readonly namespace: string;
  /** Absent where the writer may choose. */
  prefix?: string;
  /** The namespaces that it declares, by prefix. */
  declarations?: Readonly<Record<string, string>>;
  /** What the prefixes in its values mean. */
  scope?: Scope;
  attributes: readonly XmlAttribute[];
  /** The line that it was read from. */
  line?: number;
}

/** A comment or a processing instruction. */
export interface XmlNote {
  readonly markup: string;
  /** Where it stands in its parent's text. */
  readonly offset: number;
}

/** A document as it was read. */
export interface XmlSource {
  readonly text: string;
  /** Its `DOCTYPE`, where that declares unparsed entities, which values may name. */
  doctype?: { readonly markup: string; readonly unparsed: ReadonlySet<string> };
}

/** Where an element was read from. A changed copy of the element keeps it. */
export interface XmlSpan {
  readonly source: XmlSource;
  /** The element as it was read. */
  readonly element: XmlElement;
  /** The end of the tag before it. */
  readonly lead: number;
  readonly start: number;
  end: number;
}

/** An element, with all that is needed to write it again. */
export interface XmlElement extends XmlTag {
  children: XmlElement[];
  /** All its own text, joined. */
  text: string;
  /** Where it stands in its parent's text. */
  offset?: number;
  span?: XmlSpan;
  /** The notes before it, those at its end, and those after the root. */
  notesBefore?: XmlNote[];
  notesInside?: XmlNote[];
  notesAfter?: XmlNote[];
  /** White space in it may matter, so the writer adds none. */
  isVerbatim?: boolean;
}

export const isWhiteSpace = (text: string): boolean => !/[^ \t\r\n]/.test(text);
