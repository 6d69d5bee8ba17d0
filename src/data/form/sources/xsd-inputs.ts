// The control of each simple type, and what text that is typed into it can mean.
import { expandedName } from '../../xml/names.js';
import { Scope } from '../../xml/scope.js';
import { isIban } from '../../xsd/iso20022/rules.js';
import type { SchemaAttribute } from '../../xsd/schema.js';
import type { SimpleType } from '../../xsd/values/simple-type.js';
import type { Control, InputStyle } from '../parts.js';
import { readNumber, trimmed } from '../read-number.js';

const CONTROLS: readonly [RegExp, Control][] = [
  [/^date$/, 'date'],
  [/^time$/, 'time'],
  [/^dateTime$/, 'dateTime'],
  [/^anyURI$/, 'url'],
  [/^(base64|hex)Binary$/, 'code'],
  [/^(unsigned|positive|nonNegative)/, 'integer'],
];
const PLACEHOLDERS: Readonly<Record<string, string>> = {
  gYear: 'YYYY',
  gYearMonth: 'YYYY-MM',
  gMonthDay: '--MM-DD',
  gMonth: '--MM',
  gDay: '---DD',
  duration: 'P1DT12H',
};
const LONGEST_LINE = 140;

const isNumber = ({ space, base }: SimpleType): boolean =>
  space.isDecimal ?? (base === 'float' || base === 'double');

export function styleOf(
  type: SimpleType,
  declared: Pick<SchemaAttribute, 'fixed' | 'default' | 'prefixes'>,
): InputStyle {
  const { base, source } = type;
  const expanded = (written: string) => {
    const name = new Scope(declared.prefixes ?? source.prefixes).resolve(written.trim());
    return name ? expandedName(name) : written;
  };
  const values = declared.fixed != null ? [declared.fixed] : source.values?.map(String);
  if (values?.length)
    return { control: 'select', options: type.hasQNames ? values.map(expanded) : values };
  if (base === 'boolean') return { control: 'select', options: ['true', 'false'] };
  let control = CONTROLS.find(([names]) => names.test(base))?.[1] ?? 'text';
  // A phone's number pad has no minus sign, so it is only for what cannot be negative.
  if (
    control === 'text' &&
    isNumber(type) &&
    Number(source.minInclusive ?? source.minExclusive) >= 0
  )
    control = 'decimal';
  if (base === 'string' && Number(source.maxLength) > LONGEST_LINE) control = 'multiline';
  return { control, isNumber: isNumber(type), placeholder: declared.default ?? PLACEHOLDERS[base] };
}

function readText(type: SimpleType, typed: string): string[] {
  const isValid = (text: string) => !type.check(text);
  const bare = trimmed(typed);
  if (/^(date|gYear)/.test(type.base) && /^\d{5}/.test(bare)) return [];
  if (isValid(typed)) return [typed];
  // Spaces are only for the eye where the pattern has no place for one. A long name keeps its own.
  const isCode =
    type.base === 'hexBinary' || type.patterns.some((pattern) => !pattern.mayHold(' '));
  const spaced = bare.replace(/[^\S\r\n]/g, ' ');
  for (const text of [bare, spaced, ...(isCode ? [bare.replace(/\s/g, '')] : [])]) {
    if (isValid(text)) return [text];
    // The capital of ß is SS, which is more than a change of case.
    const cases = [text.toUpperCase(), text.toLowerCase()].filter(
      (each) => each.length === text.length && isValid(each),
    );
    if (cases.length > 0) return [...new Set(cases)];
  }
  return [bare && typed];
}

/** What typed text can mean for a type. What is valid as it stands is changed only if it is a number or an IBAN. */
export function cleanerOf(
  type: SimpleType,
  name: string,
): (typed: string, decimalMark: string) => string[] {
  return (typed, decimalMark) => {
    if (isIban(name, type))
      return [
        trimmed(typed)
          .replace(/^IBAN:?|[\s-]/gi, '')
          .toUpperCase(),
      ];
    if (!isNumber(type)) return readText(type, typed);
    const readings = readNumber(typed, decimalMark);
    // A whole number has no fraction. Other limits do not decide, lest a slip become a thousandfold sum.
    const possible = readings.filter((each) => type.space.parse(each, new Scope()) !== undefined);
    return possible.length > 0 ? possible : readings.slice(0, 1);
  };
}
