// The part of a tailoring that is about the document: presets, computed values and required fields.
import { invalidArgument } from '../../../core/checks/check.js';
import { isRecord } from '../../../core/values/record.js';
import type { XsdDocument } from '../../xsd/document/document.js';
import { TEXT, isBlank } from '../../xsd/document/node.js';
import { fault, type XsdError } from '../../xsd/fault.js';
import { sumDecimals } from '../../xsd/values/decimal.js';
import type { Change } from '../../xsd/xsd-form.js';
import { ACTION, isWithin, placesOf, wholePath, withoutIndexes } from './paths.js';
import type { FieldTailoring } from './types.js';

type Formula = NonNullable<FieldTailoring['preset']>;

const twoDigits = (value: number) => String(value).padStart(2, '0');

function localTime(): string {
  const now = new Date();
  const offset = -now.getTimezoneOffset();
  const zone = `${offset < 0 ? '-' : '+'}${twoDigits(Math.floor(Math.abs(offset) / 60))}:${twoDigits(Math.abs(offset) % 60)}`;
  return new Date(+now + offset * 60_000).toISOString().slice(0, 19) + zone;
}

const MAKERS = {
  id: () =>
    Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) =>
      byte.toString(16).padStart(2, '0'),
    ).join(''),
  now: localTime,
  today: () => localTime().slice(0, 10),
};

export class DocumentRules {
  /** `fields` gives the tailoring of each whole path. It is asked each time, for the newest functions. */
  constructor(
    private readonly document: XsdDocument,
    private readonly fields: () => (readonly [string, FieldTailoring])[],
  ) {
    for (const [path, { preset, compute }] of fields())
      for (const formula of [preset, compute]) this.check(path, formula);
  }

  /** Gives new parts their presets, and works out what is computed. A loaded document stays as it is. */
  complete({ kind, added }: Change): void {
    if (kind === 'load') return;
    if (kind === 'clear' || added) this.preset(added && this.document.declarationAt(added).path);
    for (const [path, { compute }] of this.fields()) {
      for (const place of compute ? placesOf(this.document, path) : []) this.write(place, compute!);
    }
  }

  errors(): XsdError[] {
    return this.fields()
      .flatMap(([path, { required }]) => (required ? placesOf(this.document, path) : []))
      .filter((place) => !this.isFilled(place))
      .map((path) => ({ path, ...fault('required') }));
  }

  /** Fills what is empty, in the whole document or in one item. */
  private preset(within = ''): void {
    for (const [path, { preset }] of this.fields()) {
      if (preset === undefined || !isWithin(path, withoutIndexes(within))) continue;
      for (const place of placesOf(this.document, path, within))
        if (!this.textAt(place)) this.write(place, preset);
    }
  }

  private check(path: string, formula: Formula | undefined): void {
    if (!isRecord(formula)) return;
    const [[kind, argument] = []] = Object.entries(formula);
    if (kind === 'sum' || kind === 'count' || kind === 'copy')
      wholePath(this.document, argument as string);
    else if (kind !== 'make' || !Object.hasOwn(MAKERS, argument as string))
      throw invalidArgument(
        ACTION,
        `${path} needs a sum, a count, a copy, or a make of id, now or today`,
        argument,
      );
  }

  private leafOf(place: string): string {
    return /\/@[^/]*$|\/@\{/.test(place) || place.endsWith(TEXT) ? place : `${place}/${TEXT}`;
  }

  private textAt(place: string): string {
    return (this.document.get(this.leafOf(place)) as string | undefined) ?? '';
  }

  private isFilled(place: string): boolean {
    const { field, type } = this.document.declarationAt(place);
    return field && !type?.value
      ? !this.document.nodesAt(place).every(isBlank)
      : this.textAt(place).trim() !== '';
  }

  private write(place: string, formula: Formula): void {
    const value = this.evaluate(formula, place) ?? '';
    if (String(value) !== this.textAt(place)) this.document.set(this.leafOf(place), value);
  }

  private evaluate(formula: Formula, place: string): string | number | boolean | undefined {
    const { document } = this;
    const filledAt = (path: string) =>
      placesOf(document, wholePath(document, path), place).filter((each) => this.isFilled(each));
    const valuesAt = (path: string) => filledAt(path).map((each) => this.textAt(each));
    if (typeof formula === 'function') return formula(valuesAt);
    if (typeof formula !== 'object') return formula;
    if ('sum' in formula) return sumDecimals(valuesAt(formula.sum));
    if ('count' in formula) return filledAt(formula.count).length;
    return 'copy' in formula ? valuesAt(formula.copy)[0] : MAKERS[formula.make]();
  }
}
