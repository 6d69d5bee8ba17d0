// Dates, times and durations. Their order is partial: NaN means that two cannot be compared.
import { compareText } from './decimal.js';

export interface Moment {
  /** Whole seconds on the UTC time line. */
  readonly seconds: number;
  readonly fraction: string;
  readonly hasZone: boolean;
}

export interface Duration {
  readonly months: number;
  readonly seconds: number;
}

const PARTS: Readonly<Record<string, string>> = {
  Y: '(-?(?:[1-9]\\d{4,17}|\\d{4}))',
  M: '(0[1-9]|1[0-2])',
  D: '(0[1-9]|[12]\\d|3[01])',
  h: '([01]\\d|2[0-4]):([0-5]\\d):([0-5]\\d)(?:\\.(\\d+))?',
};
const ZONE = '(Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))?';
const DAY = 86_400;
const WIDEST_ZONE = 14 * 3600;

/** Days from a fixed day to the start of a month, which may be past 12. */
function daysBefore(year: number, month: number): number {
  // Counting from March puts the leap day last.
  const months = year * 12 + month - 3;
  const years = Math.floor(months / 12);
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return years * 365 + leapDays + Math.floor((153 * (months - years * 12) + 2) / 5);
}

function zoneSeconds(zone = 'Z'): number {
  if (zone === 'Z') return 0;
  return (zone[0] === '-' ? -60 : 60) * (+zone.slice(1, 3) * 60 + +zone.slice(4));
}

/** A parser for a layout such as `Y-M-DTh`, where `h` is the whole time of day. */
export function momentParser(layout: string): (text: string) => Moment | undefined {
  const expression = new RegExp(`^${layout.replace(/[YMDh]/g, (part) => PARTS[part])}${ZONE}$`);
  // The number of each part's first group, or 0 for a part that the layout lacks.
  const [Y, M, D, h] = [...'YMDh'].map((part) => layout.replace(/[^YMDh]/g, '').indexOf(part) + 1);
  return (text) => {
    const found = expression.exec(text);
    if (!found) return undefined;
    const year = Y ? +found[Y] : 2000;
    const month = M ? +found[M] : 1;
    const time = h && +found[h] * 3600 + +found[h + 1] * 60 + +found[h + 2];
    const fraction = h && found[h + 3] ? (/^\d*[1-9]/.exec(found[h + 3])?.[0] ?? '') : '';
    const zone = found[found.length - 1];
    const days = daysBefore(year, month) + (D ? +found[D] : 1);
    if (year === 0 || days > daysBefore(year, month + 1)) return undefined;
    if (time > DAY || (time === DAY && fraction)) return undefined;
    const seconds = days * DAY + (D ? time : time % DAY) - zoneSeconds(zone);
    return { seconds, fraction, hasZone: zone !== undefined };
  };
}

export function compareMoments(a: Moment, b: Moment): number {
  const gap = a.seconds - b.seconds;
  if (a.hasZone !== b.hasZone) return Math.abs(gap) > WIDEST_ZONE ? gap : NaN;
  return gap || compareText(a.fraction, b.fraction);
}

const DURATION =
  /^(-?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d*)?|\.\d+)S)?)?$/;

export function parseDuration(text: string): Duration | undefined {
  const found = DURATION.exec(text);
  if (!found) return undefined;
  const sign = found[1] ? -1 : 1;
  const [years, months, days, hours, minutes, seconds] = found
    .slice(2)
    .map((n) => sign * +(n ?? 0));
  return {
    months: years * 12 + months,
    seconds: days * DAY + hours * 3600 + minutes * 60 + seconds,
  };
}

// XSD orders two durations only if they agree from each of these starts.
const STARTS = [
  [1696, 9],
  [1697, 2],
  [1903, 3],
  [1903, 7],
];

export function compareDurations(a: Duration, b: Duration): number {
  const [first, ...others] = STARTS.map(([year, month]) => {
    const days = daysBefore(year, month + a.months) - daysBefore(year, month + b.months);
    return Math.sign(days * DAY + (a.seconds - b.seconds));
  });
  return others.every((sign) => sign === first) ? first : NaN;
}
