import pg from 'pg';

/** A day before the end of the range of `Date`, past which an offset could not be added. */
const LAST_LOCAL_TIME = 8.64e15 - 86_400_000;

const two = (n: number): string => String(n).padStart(2, '0');

/** How far the local clock is ahead of UTC. `getTimezoneOffset` drops the seconds of old zones. */
function offsetSeconds(date: Date): number {
  const minutes = -date.getTimezoneOffset();
  const seconds = (date.getSeconds() - date.getUTCSeconds() + 60) % 60;
  if (seconds === 0) return minutes * 60;
  const extraMinutes = (date.getMinutes() - date.getUTCMinutes() - Math.floor(minutes)) % 60;
  const carry = date.getSeconds() < date.getUTCSeconds() ? 1 : 0;
  const correction = ((extraMinutes - carry + 150) % 60) - 30;
  return (Math.floor(minutes) + correction) * 60 + seconds;
}

/** A date in local time with its offset, as `pg` sends it, so that a `date` column gets the local day. */
export function dateText(date: Date): string {
  const isNearLimit = Math.abs(date.getTime()) > LAST_LOCAL_TIME;
  const offset = pg.defaults.parseInputDatesAsUTC || isNearLimit ? 0 : offsetSeconds(date);
  const clock = new Date(date.getTime() + offset * 1000);
  const year = clock.getUTCFullYear();
  const yearText = String(year < 1 ? 1 - year : year).padStart(4, '0');
  const size = Math.abs(offset);
  const zone = `${offset < 0 ? '-' : '+'}${two(Math.floor(size / 3600))}:${two(Math.floor(size / 60) % 60)}`;
  const zoneSeconds = size % 60 ? `:${two(size % 60)}` : '';
  return `${yearText}${clock.toISOString().slice(-20, -1)}${zone}${zoneSeconds}${year < 1 ? ' BC' : ''}`;
}
