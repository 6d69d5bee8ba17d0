import type { XmlTag } from '../../xml/tree.js';
import type { Fault, XsdError } from '../fault.js';
import type { Declaration, Field, Type } from '../model/model.js';

/** An element that is being checked, and the way to it. Paths are spelt out only for errors. */
export class Place<Tag extends XmlTag = XmlTag> {
  readonly depth: number;
  declaration: Declaration | undefined = undefined;
  /** It has none where a lax wildcard has accepted it undeclared. */
  type: Type | undefined = undefined;
  isNil = false;
  /** Its text, or the default that takes its place, if that is valid. */
  value: string | undefined = undefined;

  constructor(
    readonly tag: Tag,
    readonly up: Place<Tag> | undefined,
    /** What it counts as in its parent's content. */
    readonly field: Field | undefined,
    /** Its index among the siblings with its key, where that is known. */
    readonly index = -1,
  ) {
    this.depth = up ? up.depth + 1 : 0;
  }
}

export type Location = Pick<XsdError, 'path' | 'line'>;

/** The errors of one document. */
export class Report<Tag extends XmlTag = XmlTag> {
  readonly errors: XsdError[] = [];

  constructor(
    private readonly maxErrors: number,
    /** The last step of the path to a place that is not the root. */
    private readonly stepOf: (place: Place<Tag>) => string,
  ) {}

  get isFull(): boolean {
    return this.errors.length >= this.maxErrors;
  }

  locate(place: Place, key = ''): Location {
    const steps = key ? [key] : [];
    for (let each: Place | undefined = place; each; each = each.up)
      steps.push(each.up ? this.stepOf(each as Place<Tag>) : each.tag.name);
    return { path: `/${steps.reverse().join('/')}`, line: place.tag.line ?? place.up?.tag.line };
  }

  /** `key` is that of an attribute. */
  add(place: Place, found: Fault | undefined, key?: string): void {
    if (found && !this.isFull) this.addAt(this.locate(place, key), found);
  }

  addAt({ path, line }: Location, found: Fault): void {
    if (!this.isFull) this.errors.push({ path, ...found, ...(line && { line }) });
  }
}

/** A report, to those who add to it. */
export type Reporter = Pick<Report, 'add' | 'addAt' | 'locate' | 'isFull'>;
