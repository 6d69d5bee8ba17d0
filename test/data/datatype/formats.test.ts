import { isIPv4, isIPv6 } from 'node:net';
import fc from 'fast-check';
import { Datatype } from 'sundrykit/data';
import { expect, test } from 'vitest';

const testOf = (format) => new Datatype({ t: 'string', format }).validate;

// The valid dates, times and URIs are the examples of RFC 3339 and RFC 3986.
test.each([
  [
    'email',
    ["o'neil+x@mail.example.co.uk"],
    ['a@b', 'a..b@c.d', '.a@c.d', 'a@-c.d', 'a@c.d ', 'a@b@c.d'],
  ],
  ['uuid', ['F81D4FAE-7dec-11d0-a765-00a0c91e6bf6'], ['f81d4fae7dec11d0a76500a0c91e6bf6']],
  [
    'url',
    ['https://münchen.example/straße?a#b', 'postgres://u:p@[::1]:5432/db'],
    [
      'example.com',
      'javascript:alert(1)',
      'https:example.com',
      ' https://a.b',
      'http://a:99999',
      'localhost:80',
    ],
  ],
  [
    'uri',
    ['ldap://[2001:db8::7]/c=GB?objectClass?one', 'tel:+1-816-555-1212', 'telnet://192.0.2.16:80/'],
    ['//a/b', 'http://a/b c', 'http://a/%zz', 'http://a:b/', 'a:b#c#d'],
  ],
  ['hostname', ['localhost', 'xn--mnchen-3ya.de'], ['', 'a_b', 'a-.b', `${'a'.repeat(64)}.b`]],
  ['date', ['2000-02-29'], ['1900-02-29', '2026-13-01', '2026-1-1', '2026-01-01\n']],
  ['time', ['23:20:50.52Z', '15:59:60-08:00'], ['23:20:50', '24:00:00Z', '15:59:60Z']],
  [
    'date-time',
    ['1996-12-19T16:39:57-08:00', '1990-12-31T23:59:60Z', '1937-01-01T12:00:27.87+00:20'],
    ['1996-12-19T16:39:57', '1996-02-30T16:39:57Z', '1996-12-19'],
  ],
  ['local-time', ['09:30', '09:30:15.5'], ['9:30', '09:30Z', '09:60']],
  ['ip', ['192.0.2.1', '::ffff:192.0.2.1'], ['192.0.2.01', 'fe80::1%eth0', '192.0.2.1.']],
])('%s', (format, valid, invalid) => {
  expect([...valid, ...invalid].filter(testOf(format))).toEqual(valid);
});

test('IP addresses are those that Node takes', () => {
  const [v4, v6] = [testOf('ipv4'), testOf('ipv6')];
  const edit = fc.tuple(fc.nat(40), fc.nat(2), fc.constantFrom('', ':', '::', '.', '0', 'f', '25'));
  fc.assert(
    fc.property(fc.oneof(fc.ipV4(), fc.ipV6()), edit, (address, [at, cut, added]) => {
      const text = address.slice(0, at) + added + address.slice(at + cut);
      expect([v4(text), v6(text)]).toEqual([isIPv4(text), isIPv6(text)]);
    }),
    { seed: 27, numRuns: 5000 },
  );
});

test('days are those of the calendar', () => {
  const [date, local] = [testOf('date'), testOf('local-date-time')];
  const two = (number) => `${number}`.padStart(2, '0');
  for (const year of [1600, 1900, 1996, 2000, 2023, 2024, 2100]) {
    for (let i = 0; i < 14 * 33; i++) {
      const [month, day] = [i % 14, Math.floor(i / 14)];
      const text = `${year}-${two(month)}-${two(day)}`;
      const exists = new Date(Date.UTC(year, month - 1, day)).toJSON().startsWith(text);
      expect([date(text), local(`${text}T10:00`)], text).toEqual([exists, exists]);
    }
  }
});
