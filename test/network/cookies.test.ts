import { createHmac } from 'node:crypto';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { createApi, route, signedCookie } from 'sundrykit/network';
import { describe, expect, onTestFinished, test, vi } from 'vitest';

/** Runs a handler on a request with this Cookie header. */
async function withCookies(use, { cookie = '', url = 'https://app.example/', headers = {} } = {}) {
  const api = createApi([
    route('/', { GET: async ({ cookies }) => ({ value: await use(cookies) }) }),
  ]);
  const response = await api.fetch(url, { headers: { cookie, ...headers } });
  const lines = response.headers.getSetCookie();
  return { ...(await response.json()), lines, pair: lines[0]?.split(';')[0] };
}

test('a cookie is safe by default, and needs no HTTPS on this machine alone', async () => {
  const lineFor = async (request) => (await withCookies((c) => c.set('a', '1'), request)).lines[0];
  const url = 'http://localhost:3000/';
  expect(await lineFor({ url })).toBe('a=1; Path=/; HttpOnly; SameSite=Lax');
  for (const request of [
    {},
    { url: 'http://localhost.example/' },
    { url, headers: { 'x-forwarded-proto': 'https' } },
  ]) {
    expect(await lineFor(request)).toBe('a=1; Path=/; HttpOnly; Secure; SameSite=Lax');
  }
});

test('attributes are written, and a cookie is deleted', async () => {
  const { lines } = await withCookies((cookies) => {
    cookies.set('a', '', {
      maxAge: 60_000,
      domain: 'app.example',
      httpOnly: false,
      sameSite: 'strict',
    });
    cookies.set('b', '', { expires: new Date(0), sameSite: 'none', partitioned: true });
    cookies.delete('c', { path: '/x', secure: false });
  });
  expect(lines).toEqual([
    'a=; Max-Age=60; Domain=app.example; Path=/; Secure; SameSite=Strict',
    'b=; Expires=Thu, 01 Jan 1970 00:00:00 GMT; Path=/; HttpOnly; Secure; Partitioned; SameSite=None',
    'c=; Max-Age=0; Path=/x; HttpOnly; SameSite=Lax',
  ]);
});

test.each([
  ['a b', '1', {}],
  ['a', 'secret'.repeat(1000), {}],
  ['a', undefined, {}],
  ['a', '1', { path: '/; Domain=b.example' }],
  ['a', '1', { maxAge: NaN }],
  ['a', '1', { sameSite: 'none', secure: false }],
  ['__Host-a', '1', { path: '/x' }],
])('a cookie that a browser would drop is refused (%#)', async (name, value, options) => {
  const { code, detail, lines } = await withCookies((c) => c.set(name, value, options));
  expect([code, lines]).toEqual(['ERR_INVALID_ARGUMENT', []]);
  expect(detail).not.toContain('secret');
});

test("other programs' cookies are read", async () => {
  const cookie = 'flag; a=1;b="x y" ; a=2; c=100%; d=e=f; __proto__=p';
  const names = ['a', 'b', 'c', 'd', '__proto__', 'constructor'];
  const { value } = await withCookies((cookies) => names.map((name) => cookies.get(name)), {
    cookie,
  });
  expect(value).toEqual(['1', 'x y', '100%', 'e=f', 'p', null]);
});

describe('a signed cookie', () => {
  const [secret, newer] = ['s', 'n'].map((letter) => letter.repeat(32));
  const session = signedCookie('id', { secret, maxAge: 60_000 });
  const issue = async (value) => (await withCookies((c) => session.set(c, value))).pair;
  const read = async (cookie, reader = session) =>
    (await withCookies(reader.get, { cookie })).value;

  test('gives back any text, and nothing once a character is changed', async () => {
    const survives = async (value, place) => {
      const pair = await issue(value);
      expect(await read(pair)).toBe(value);
      const at = 3 + (place % (pair.length - 3));
      expect(
        await read(`${pair.slice(0, at)}${pair[at] === '9' ? 8 : 9}${pair.slice(at + 1)}`),
      ).toBe(undefined);
    };
    await fc.assert(fc.asyncProperty(fc.string({ unit: 'binary' }), fc.nat(), survives), {
      seed: 1,
    });
  });

  test('holds only under its name, for its time and with a known secret', async () => {
    const pair = await issue('ada');
    expect(await read(`x${pair}`, signedCookie('xid', { secret }))).toBe(undefined);
    expect(await read(pair, signedCookie('id', { secret: newer }))).toBe(undefined);
    expect(await read(pair, signedCookie('id', { secret: [newer, secret] }))).toBe('ada');
    vi.setSystemTime(Date.now() + 61_000);
    onTestFinished(() => void vi.useRealTimers());
    expect(await read(pair)).toBe(undefined);
  });

  test('of version 1 is read, and is signed as the manual says', async () => {
    const sample = readFileSync(
      new URL('samples/signed-cookie-v1.txt', import.meta.url),
      'utf8',
    ).trim();
    expect(await read(sample)).toBe('Zoë.1');
    const [, signature, rest] = /^id=1\.(\w+)\.(.*)/.exec(await issue('ada'));
    expect(signature).toBe(createHmac('sha256', secret).update(`1.id=${rest}`).digest('hex'));
  });

  test('refuses a short secret without showing it', () => {
    for (const secret of ['hunter2', undefined, []]) {
      expect(() => signedCookie('id', { secret })).toThrow(/^(?!.*hunter2).*32 characters/);
    }
  });
});
