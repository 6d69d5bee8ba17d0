// The formats of strings. Each test takes time in proportion to its text.
import type { StringFormat } from '../descriptor.js';

const DAY = /^(\d{4})-(\d\d)-(\d\d)$/;
const TIME =
  /^([01]\d|2[0-3]):([0-5]\d):([0-5]\d|60)(?:\.\d+)?(?:Z|([+-])([01]\d|2[0-3]):([0-5]\d))$/i;
const LOCAL_TIME = '([01]\\d|2[0-3]):[0-5]\\d(:[0-5]\\d(\\.\\d+)?)?';
const LEAP_DAY = '(\\d\\d(0[48]|[2468][048]|[13579][26])|([02468][048]|[13579][26])00)-02-29';
const OTHER_DAY =
  '\\d{4}-((0[1-9]|1[0-2])-(0[1-9]|1\\d|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)';

/** The formats that JSON Schema has no name for, as patterns that mean the same. */
export const LOCAL_PATTERNS: Readonly<Record<string, string>> = {
  'local-time': `^${LOCAL_TIME}$`,
  'local-date-time': `^(${LEAP_DAY}|${OTHER_DAY})T${LOCAL_TIME}$`,
};

/** What a URL has and other URIs may lack: `//` and a host. */
export const HOST_PATTERN = '^[A-Za-z][A-Za-z\\d+.-]*://[^/?#]';

export function isDay(text: string): boolean {
  const [, year, month, day] = DAY.exec(text)?.map(Number) ?? [];
  const isLeapYear = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const lengths = [31, isLeapYear ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
  return day >= 1 && day <= lengths[month - 1];
}

/** RFC 3339, where a leap second falls in the last minute of a day in UTC. */
function isTime(text: string): boolean {
  const [whole, hour, minute, second, sign, hoursAhead = 0, minutesAhead = 0] =
    TIME.exec(text) ?? [];
  if (whole === undefined || second !== '60') return whole !== undefined;
  const ahead = (sign === '-' ? -1 : 1) * (+hoursAhead * 60 + +minutesAhead);
  return (+hour * 60 + +minute - ahead + 1440) % 1440 === 1439;
}

const isDateTime = (text: string): boolean =>
  /^.{10}T/i.test(text) && isDay(text.slice(0, 10)) && isTime(text.slice(11));

/** A leading zero is refused, since some programs read it as octal. */
const isIpv4 = (text: string): boolean =>
  /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/.test(text);

function isIpv6(text: string): boolean {
  const tail = text.slice(text.lastIndexOf(':') + 1);
  const halves = (isIpv4(tail) ? `${text.slice(0, -tail.length)}0:0` : text).split('::');
  const groups = halves.flatMap((half) => (half ? half.split(':') : []));
  const isComplete = halves.length === 1 ? groups.length === 8 : groups.length < 8;
  return halves.length <= 2 && isComplete && groups.every((group) => /^[\da-f]{1,4}$/i.test(group));
}

function isHostname(text: string): boolean {
  const labels = text.replace(/\.$/, '');
  const isLabel = (label: string): boolean => /^(?!-)[a-z\d-]{1,63}$(?<!-)/i.test(label);
  return labels.length <= 253 && labels.split('.').every(isLabel);
}

/** RFC 5321's dot-string at a domain of two labels or more: the addresses that mail reaches. */
function isEmail(text: string): boolean {
  const [, local, domain] = /^([\w!#$%&'*+/=?^`{|}~.-]{1,64})@(.*[^.])$/.exec(text) ?? [];
  if (local === undefined || text.length > 254) return false;
  return !/^\.|\.\.|\.$/.test(local) && domain.includes('.') && isHostname(domain);
}

const URI_PARTS = /^[a-z][a-z\d+.-]*:(?:\/\/([^/?#]*))?([^#]*)(?:#(.*))?$/is;

/** RFC 3986. */
function isUri(text: string): boolean {
  if (/[^\w!#$%&'()*+,./:;=?@[\]~-]|%(?![\da-f]{2})/i.test(text)) return false;
  const [whole, authority = '', path, fragment = ''] = URI_PARTS.exec(text) ?? [];
  if (whole === undefined || /[[\]#]/.test(path + fragment)) return false;
  const host = /^(?:[^@[\]]*@)?(?:\[([^\]]*)\]|[^@:[\]]*)(?::\d*)?$/.exec(authority);
  return (
    host !== null && (host[1] === undefined || isIpv6(host[1]) || /^v[\da-f]+\../i.test(host[1]))
  );
}

/** The platform's parser would mend spaces and backslashes, and read `https:host` as a URL. */
function isUrl(text: string): boolean {
  if (!/^[a-z][a-z\d+.-]*:\/\/[^/?#]/i.test(text) || /[\s\\\p{Cc}]/u.test(text)) return false;
  try {
    return new URL(text).host !== '';
  } catch {
    return false;
  }
}

function matching(source: string, flags?: string): (text: string) => boolean {
  const pattern = new RegExp(source, flags);
  return (text) => pattern.test(text);
}

type Format = readonly [expected: string, test: (text: string) => boolean];

let table: Record<StringFormat, Format> | undefined;

export function formats(): Record<StringFormat, Format> {
  return (table ??= {
    email: ['an email address such as name@example.com', isEmail],
    uuid: ['a UUID', matching('^[\\da-f]{8}(?:-[\\da-f]{4}){3}-[\\da-f]{12}$', 'i')],
    url: ['a URL such as https://example.com', isUrl],
    uri: ['a URI such as https://example.com or urn:isbn:0451450523', isUri],
    hostname: ['a host name such as example.com', isHostname],
    date: ['a date such as 2026-12-31', isDay],
    time: ['a time with its offset, such as 23:59:00Z', isTime],
    'date-time': ['a date and time with its offset, such as 2026-12-31T23:59:00Z', isDateTime],
    'local-time': ['a time such as 23:59', matching(LOCAL_PATTERNS['local-time'])],
    'local-date-time': [
      'a date and time such as 2026-12-31T23:59',
      matching(LOCAL_PATTERNS['local-date-time']),
    ],
    ipv4: ['an IPv4 address such as 192.0.2.1', isIpv4],
    ipv6: ['an IPv6 address such as 2001:db8::1', isIpv6],
    ip: ['an IP address such as 192.0.2.1 or 2001:db8::1', (text) => isIpv4(text) || isIpv6(text)],
  });
}
