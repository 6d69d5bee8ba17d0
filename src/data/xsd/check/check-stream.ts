// Checks a document as it is scanned. Only the open elements are held, beside keys and IDs.
import { limitExceeded } from '../../../core/checks/limit.js';
import { limitsOf, type XmlReadOptions } from '../../xml/options.js';
import { XmlScanner, type XmlHandler } from '../../xml/scanner.js';
import { isWhiteSpace, type XmlTag } from '../../xml/tree.js';
import { stepOf } from '../document/path.js';
import type { Field, Model } from '../model/model.js';
import { ContentWalk, missingFault } from './content-walk.js';
import { ElementChecker } from './element-checker.js';
import { Place, Report } from './report.js';
import type { CheckSettings } from './settings.js';

const MOST_STRANGERS_COUNTED = 1000;

class Frame extends Place {
  text = '';
  hasChildren = false;
  /** Whether all its text is of use, or only that it has some. */
  keepsText = false;
  walk: ContentWalk | undefined = undefined;
  /** How often each child that is no field has come. */
  strangers: Map<string, number> | undefined = undefined;
}

export class StreamChecker implements XmlHandler {
  readonly scanner: XmlScanner;
  readonly report: Report;
  wantsSpace = false;
  private readonly elements: ElementChecker;
  private readonly maxBytes: number;
  private frame: Frame | undefined = undefined;
  /** How deep the scanner is in an element that there is nothing to check against. */
  private skipped = 0;

  constructor(
    private readonly action: string,
    model: Model,
    options: CheckSettings & XmlReadOptions,
  ) {
    this.scanner = new XmlScanner(action, this, options);
    this.maxBytes = limitsOf(action, options).maxBytes;
    this.report = new Report(options.maxErrors, ({ tag, field, index }) =>
      stepOf(field?.key ?? tag.name, index, field),
    );
    this.elements = new ElementChecker(model, this.report, options.rules);
  }

  open(tag: XmlTag): void {
    const frame =
      this.skipped > 0
        ? undefined
        : this.frame
          ? this.openChild(tag, this.frame)
          : this.openRoot(tag);
    if (!frame) {
      this.skipped++;
      return;
    }
    const { type } = frame;
    frame.keepsText =
      type !== undefined && (type.value !== undefined || frame.declaration?.source.fixed != null);
    if (type && !type.value && !frame.isNil) frame.walk = new ContentWalk(type);
    this.enter(frame);
  }

  close(): void {
    if (this.skipped > 0) {
      this.skipped--;
      return;
    }
    const frame = this.frame!;
    this.report.add(frame, this.elements.text(frame, frame.text, frame.hasChildren));
    const missing = frame.walk?.end();
    if (missing) this.addMissing(frame, missing);
    this.elements.close(frame);
    if (frame.up) this.enter(frame.up as Frame);
    else this.elements.finish();
  }

  text(text: string): void {
    const frame = this.frame!;
    if (this.skipped > 0) return;
    if (!frame.keepsText) {
      if (this.wantsSpace || !isWhiteSpace(text)) frame.text = text;
    } else if ((frame.text += text).length > this.maxBytes) {
      const what = `the value at line ${frame.tag.line}`;
      throw limitExceeded(this.action, { what, option: 'maxBytes', limit: this.maxBytes });
    }
  }

  private enter(frame: Frame): void {
    this.frame = frame;
    this.wantsSpace = frame.keepsText || frame.isNil || frame.type?.content.fields.length === 0;
  }

  private openRoot(tag: XmlTag): Frame | undefined {
    const frame = new Frame(tag, undefined, undefined);
    this.elements.unparsedEntities = this.scanner.doctype?.unparsed;
    return this.elements.openRoot(frame) ? frame : undefined;
  }

  private openChild(tag: XmlTag, up: Frame): Frame | undefined {
    up.hasChildren = true;
    if (up.isNil) return undefined;
    const walk = up.type && (up.walk ??= new ContentWalk(up.type));
    const field = walk?.next(tag);
    const frame = new Frame(
      tag,
      up,
      field,
      field ? walk!.counts[field.rank]! - 1 : this.countStranger(tag, up),
    );
    if (walk?.fault) this.report.add(frame, walk.fault);
    if (!walk || field?.wildcard)
      return this.elements.openForeign(frame, field?.wildcard!.processContents) ? frame : undefined;
    if (field) this.elements.open(frame, walk.declaration);
    return field && frame;
  }

  private countStranger({ name }: XmlTag, up: Frame): number {
    const strangers = (up.strangers ??= new Map<string, number>());
    const index = strangers.get(name) ?? 0;
    if (index > 0 || strangers.size < MOST_STRANGERS_COUNTED) strangers.set(name, index + 1);
    return index;
  }

  private addMissing(frame: Frame, missing: Field[][]): void {
    for (const options of missing) {
      const [field] = options;
      const step =
        options.length === 1
          ? stepOf(field.key, frame.walk!.counts[field.rank] ?? 0, field)
          : undefined;
      this.report.add(frame, missingFault(options), step);
    }
  }
}
