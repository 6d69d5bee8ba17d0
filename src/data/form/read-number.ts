// Numbers as people type and paste them: `1.234,56`, `1 234.56`, `1'234`, `−5`.

const marks = new Map<string | undefined, string>();

/** The decimal mark of a locale: a point or a comma. */
export function decimalMarkOf(locale: string | undefined): string {
  if (!marks.has(locale)) {
    const written = new Intl.NumberFormat(locale, { numberingSystem: 'latn' }).format(1.5);
    marks.set(locale, written.includes(',') ? ',' : '.');
  }
  return marks.get(locale)!;
}

/** Text without the spaces and unseen marks that copying brings along. */
export const trimmed = (text: string): string => text.replace(/\p{Cf}/gu, '').trim();

/** Digits in groups of three, or in India's groups of two before the last, without their separator. */
function ungrouped(whole: string): string | undefined {
  if (/^\d*$/.test(whole)) return whole;
  const isGrouped = /^[1-9]\d{0,2}([\s.,'’])(\d{3}\1)*\d{3}$|^[1-9]\d?,(\d\d,)+\d{3}$/.test(whole);
  return isGrouped ? whole.replace(/\D/g, '') : undefined;
}

/** What some text can mean, with a point as the decimal mark. Text that is no number means itself. */
export function readNumber(typed: string, mark: string): string[] {
  const text = trimmed(typed).normalize('NFKC').replace(/^[−–]/, '-');
  const [, sign, body, exponent] = /^([+-]?)([\d\s.,'’]+)((?:e[+-]?\d+)?)$/i.exec(text) ?? [];
  if (!body) return [text];
  const at = Math.max(body.lastIndexOf('.'), body.lastIndexOf(','));
  const [before, fraction] = [body.slice(0, at), body.slice(at + 1)];
  const whole =
    at >= 0 && /^\d*$/.test(fraction) && !before.includes(body[at]) ? ungrouped(before) : undefined;
  const asFraction = whole === undefined ? undefined : `${whole}.${fraction}`;
  // The locale's own mark is taken at its word. The other may be from another country's document.
  const asWhole = asFraction && body[at] === mark ? undefined : ungrouped(body);
  const readings = [asWhole, asFraction].flatMap((each) => (each ? sign + each + exponent : []));
  return readings.length > 0 ? readings : [text];
}
