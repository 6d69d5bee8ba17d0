import { isWhiteSpace } from '../../xml/tree.js';
import { createDraft, keyOf, liveChildren, type Node } from '../document/node.js';
import { stepOf } from '../document/path.js';
import { fault, type XsdError } from '../fault.js';
import { ANY, fieldOf, type Field, type Model, type Type } from '../model/model.js';
import { ContentWalk, missingFault } from './content-walk.js';
import { ElementChecker } from './element-checker.js';
import { Place, Report } from './report.js';
import type { CheckSettings } from './settings.js';

class TreeChecker {
  readonly report: Report<Node>;
  private readonly elements: ElementChecker;
  private readonly steps = new Map<Node, string>();

  constructor(model: Model, { maxErrors, rules }: CheckSettings) {
    this.report = new Report(maxErrors, (place) => this.stepTo(place));
    this.elements = new ElementChecker(model, this.report, rules);
  }

  document(root: Node): void {
    const place = new Place(root, undefined, undefined);
    this.elements.unparsedEntities = root.span?.source.doctype?.unparsed;
    if (this.elements.openRoot(place)) this.content(place);
    this.elements.finish();
  }

  private stepTo({ tag, up, field, index }: Place<Node>): string {
    if (index >= 0) return stepOf(field!.key, index, field);
    if (!this.steps.has(tag)) {
      const counts = new Map<string, number>();
      for (const child of up!.tag.children) {
        const key = keyOf(child, up!.type);
        counts.set(key, (counts.get(key) ?? 0) + 1);
        this.steps.set(child, stepOf(key, counts.get(key)! - 1, fieldOf(up!.type, child)));
      }
    }
    return this.steps.get(tag)!;
  }

  /** Checks what an element holds, and closes it. */
  private content(place: Place<Node>): void {
    const { tag: node, type } = place;
    const children = liveChildren(node, type);
    const hasLayout =
      type && !type.value && !type.isMixed && !place.isNil && type.content.fields.length > 0;
    const text = hasLayout && isWhiteSpace(node.text) ? '' : node.text;
    const found = this.elements.text(place, text, children.length > 0);
    const isUnfilled = found && type?.value && !text && !place.isNil && node.whenEmpty === 'draft';
    this.report.add(place, isUnfilled ? fault('required') : found);
    if (!type) for (const child of children) this.foreign(new Place(child, place, undefined));
    else if (!place.isNil && (!type.value || children.length > 0))
      this.children(place, children, type);
    this.elements.close(place);
  }

  private children(up: Place<Node>, children: Node[], type: Type): void {
    let index = 0;
    let lastIndexes: Map<Field | undefined, number> | undefined;
    const walk = new ContentWalk(type, (field) => {
      lastIndexes ??= new Map(children.map((child, i) => [fieldOf(type, child), i]));
      return lastIndexes.get(field)! > index;
    });
    const matches = children.map((child, i) => {
      index = i;
      return { field: walk.next(child), declaration: walk.declaration, found: walk.fault };
    });
    const pending = walk.end()?.reverse() ?? [];
    for (let i = 0; i < children.length && !this.report.isFull; i++) {
      const { field, declaration, found } = matches[i];
      while (field && pending.length > 0 && pending.at(-1)![0]?.rank < field.rank)
        this.missing(up, pending.pop()!, walk);
      const place = new Place(children[i], up, field);
      this.report.add(place, found);
      if (field?.wildcard) this.foreign(place, field.wildcard.processContents);
      else if (field) {
        this.elements.open(place, declaration);
        this.content(place);
      }
    }
    while (pending.length > 0) this.missing(up, pending.pop()!, walk);
  }

  private missing(up: Place<Node>, options: Field[], { counts }: ContentWalk): void {
    if (options.length !== 1) return this.report.add(up, missingFault(options));
    const [field] = options;
    const place = new Place(createDraft(field), up, field, counts[field.rank] ?? 0);
    this.report.add(place, missingFault(options));
    // In a form that is being filled in, the fields to fill in are of more use than their section.
    if (up.tag.line !== undefined || field.type.value || this.report.isFull) return;
    for (let above: Place | undefined = up; above; above = above.up)
      if (above.field === field) return;
    this.elements.open(place, field);
    this.content(place);
  }

  private foreign(place: Place<Node>, mode?: string): void {
    if (place.tag.name === ANY)
      this.report.add(place, fault('type', 'one XML element, of a namespace that is allowed here'));
    else if (this.elements.openForeign(place, mode)) this.content(place);
  }
}

/** The faults of a document, in its order. */
export function checkTree(root: Node, model: Model, settings: CheckSettings): XsdError[] {
  const checker = new TreeChecker(model, settings);
  checker.document(root);
  return checker.report.errors;
}
