import { isDate } from '../../../core/values/kind.js';
import { sizeFault } from '../issues.js';
import type { Linked } from '../link.js';
import type { Kind, Node } from '../node.js';
import { isDay } from './formats.js';
import { clamp } from './numbers.js';

const MOMENT =
  /^(\d{4}-\d\d-\d\d)(?:[T ]((?:[01]\d|2[0-3]):[0-5]\d)(?:(:[0-5]\d)(?:[.,](\d+))?)? ?(?:Z|([+-](?:[01]\d|2[0-3]))(?::?([0-5]\d))?))?$/i;

/** A time without an offset is not read: its meaning would depend on the machine's zone. */
function dateFromText(text: string): Date | undefined {
  const [, day, time = '00:00', seconds = ':00', fraction = '', hours = '+00', minutes = '00'] =
    MOMENT.exec(text.trim()) ?? [];
  if (day === undefined || !isDay(day)) return undefined;
  // This is the one form that every engine must read alike.
  const milliseconds = fraction.padEnd(3, '0').slice(0, 3);
  return new Date(`${day}T${time}${seconds}.${milliseconds}${hours}:${minutes}`);
}

export const date: Kind = [
  'min max',
  ({ min, max }: Linked): Node<Date> => {
    const [low, high] = [Number(min ?? -Infinity), Number(max ?? Infinity)];
    const show = (word: string, time: number): string =>
      isFinite(time) ? ` ${word} ${new Date(time).toJSON()}` : '';
    return {
      expected: `a valid Date${show('from', low)}${show('until', high)}`,
      textForm: '2026-12-31, 2026-12-31T23:59Z or 2026-12-31T23:59+01:00',
      test: (x) => isDate(x) && x.getTime() >= low && x.getTime() <= high,
      fault: (x) => (isDate(x) ? sizeFault(x.getTime(), low, high) : undefined),
      write: (w, x) => w.number(x.getTime()),
      read: (r) => new Date(r.number()),
      convert: (value) => (typeof value === 'string' ? (dateFromText(value) ?? value) : value),
      repair(value) {
        // Engines disagree on any other text, and they roll 30 February over into March.
        const isIso = typeof value === 'string' && isDay(value.slice(0, 10));
        if (!isIso && typeof value !== 'number' && !isDate(value)) return;
        return new Date(clamp(new Date(value as Date).getTime(), low, high));
      },
      initial: () => new Date(clamp(0, low, high)),
    };
  },
];
