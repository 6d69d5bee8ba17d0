import fc from 'fast-check';
import { html, rawHtml, route, text } from 'sundrykit/network';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { LightHeaders } from '../../src/network/server/light-headers.js';
import { launchChromium } from '../support/browser.js';
import { reach, start, WAYS } from './support.js';

const typed =
  (type, result) =>
  ({ response }) => (response.headers.set('content-type', type), result);

describe.each(WAYS)('through %s', (way) => {
  async function answerTo(GET, middleware = [], init = {}) {
    const response = await (
      await reach(way, [route('/', { GET })], { middleware })
    ).call('/', init);
    return [response.headers.get('content-type'), await response.text(), response.headers];
  }

  test.each([
    [
      'a string under a text type',
      typed('text/html', '<a href="/x">'),
      'text/html',
      '<a href="/x">',
    ],
    ['a string under a JSON type', typed('application/ld+json', 'a'), 'application/ld+json', '"a"'],
    [
      'a plain generator',
      function* () {
        yield* ['a', 'b'];
      },
      'application/octet-stream',
      'ab',
    ],
    ['an iterator', () => new Set([1, 2]).values(), 'application/octet-stream', '1\n2\n'],
    ['text', () => text('é'), 'text/plain; charset=utf-8', 'é'],
    ['text of a type', () => text('a,b', { type: 'text/csv' }), 'text/csv; charset=utf-8', 'a,b'],
    ['html', () => html`<b>${'<é>'}</b>`, 'text/html; charset=utf-8', '<b>&lt;é&gt;</b>'],
    ['a Response of JSON', () => Response.json(['é']), 'application/json', '["é"]'],
    ['a Response of bytes', () => new Response(Uint8Array.of(0, 65, 0).subarray(1, 2)), null, 'A'],
    ['data that looks like markup', () => ({ $write: 1 }), 'application/json', '{"$write":1}'],
  ])('a handler returns %s', async (_, GET, ...expected) => {
    expect((await answerTo(GET)).slice(0, 2)).toEqual(expected);
  });

  test("HEAD has GET's length", async () => {
    const [, body, headers] = await answerTo(() => ({ a: 'é' }), [], { method: 'HEAD' });
    expect([body, headers.get('content-length')]).toEqual(['', '10']);
  });

  test('middleware sees the result and the body, and replaces either', async () => {
    const envelope = async ({ response }, next) => (await next(), { data: response.result });
    async function shout({ response }, next) {
      await next();
      const before = await new Response(response.body).text();
      response.body = `${before.toUpperCase()} ${response.contentType}`;
    }
    expect(await answerTo(() => [1], [envelope])).toContain('{"data":[1]}');
    expect(
      (await answerTo(() => new Blob(['a'], { type: 'text/csv' }), [shout])).slice(0, 2),
    ).toEqual(['text/csv', 'A text/csv']);
    const other = async (_, next) => (await next(), 'other');
    for (const result of [new Response('a'), text('a'), new Blob(['a'])]) {
      expect((await answerTo(() => result, [other])).slice(0, 2)).toEqual([
        'application/json',
        '"other"',
      ]);
    }
  });

  test('a stream that middleware wraps is read, and one that it drops is ended', async () => {
    async function* framed(body) {
      yield '[';
      yield* body;
      yield ']';
    }
    const replacing = (replace) => [
      async ({ response }, next) => (await next(), replace(response.body)),
    ];
    const GET = () => new Blob(['a']).stream();
    expect((await answerTo(GET, replacing(framed)))[1]).toBe('[a]');
    expect(
      (
        await answerTo(
          GET,
          replacing((body) => new Response(body)),
        )
      )[1],
    ).toBe('a');
    const cancel = vi.fn();
    await answerTo(
      () => new ReadableStream({ cancel }),
      replacing(() => 1),
    );
    expect(cancel).toHaveBeenCalled();
  });

  test('response.headers serves wherever Headers do', async () => {
    const [, body] = await answerTo(({ response: { headers } }) => {
      headers.set('X-A', '1');
      const copies = [new Headers(headers), new Response('', { headers }).headers];
      return [headers instanceof Headers, ...copies.map((copy) => copy.get('x-a'))];
    });
    expect(body).toBe('[true,"1","1"]');
  });
});

test("the server's headers do what the standard class does", () => {
  const name = fc.constantFrom('a', 'A', 'Set-Cookie', 'cookie', 'x.y', 'b c', '');
  const value = fc.oneof(
    fc.stringMatching(/^[ -~]*[!-~][ -~]*$/),
    fc.constantFrom(' a\t', 'é', '€', 'a\r\nb', 7, undefined),
  );
  const steps = fc.array(fc.tuple(fc.constantFrom('set', 'append', 'delete'), name, value));
  const run = (headers, steps) => {
    const failures = steps.filter(([method, ...args]) => {
      try {
        return headers[method](...args);
      } catch {
        return method !== 'delete';
      }
    });
    return [
      failures,
      [...headers],
      headers.get('a'),
      headers.get('set-cookie'),
      headers.getSetCookie(),
    ];
  };
  const agree = (steps) =>
    expect(run(LightHeaders.create(), steps)).toEqual(run(new Headers(), steps));
  fc.assert(
    fc.property(steps, (steps) => void agree(steps)),
    { seed: 1, numRuns: 500 },
  );
});

describe('html', () => {
  test('nests, and takes lists and blanks', () => {
    const items = ['a&b', 0].map((item) => html`<i>${item}</i>`);
    // prettier-ignore
    const page = html`<p ${items.length > 0 && 'hidden'} tabindex=${-1}>${items}${[null, undefined, false]}${rawHtml('<br>')}</p>`;
    expect(`${page}`).toBe('<p hidden tabindex=-1><i>a&amp;b</i><i>0</i><br></p>');
  });

  // prettier-ignore
  test.each([
    [(x) => html`<a title=${x}>`, 'quotes'],
    [(x) => html`<a title="a>b" ${x}>`, 'quotes'],
    [(x) => html`<${x}>`, 'quotes'],
    [(x) => html`<script>if (a<b) f("${x}")</script>`, 'script'],
    [(x) => html`<STYLE media="all">${x}</STYLE>`, 'style'],
    [(x) => html`<a onclick="f('${x}')">`, 'handler'],
    [(x) => html`<iframe srcdoc="${x}">`, 'handler'],
    [(x) => html`${Promise.resolve(x)}`, 'await'],
    [(x) => html(`<p>${x}</p>`), 'as a tag'],
  ])('refuses text where escaping would not keep it text (%#)', (render, message) => {
    expect(() => render('a b')).toThrow(message);
  });

  test('keeps any text as text in Chromium', async () => {
    const pieces = fc.constantFrom(
      ...'<>&"\'`= \n\r\té😀',
      '</p>',
      '</textarea>',
      '&amp;',
      '<!--',
      '-->',
      '<script>',
    );
    const texts = fc.sample(fc.string({ unit: pieces, minLength: 1 }), { seed: 1, numRuns: 200 });
    const links = [
      'javascript:1',
      ' Java\nScript:1',
      'data:text/html,a',
      'mailto:a@b.example',
      '/a?b=c&d',
    ];
    // prettier-ignore
    const GET = () => html`<script>1</script>${texts.map((x) => html`<p title="${x}" lang='${x}'>${x}</p><!-- ${x} -->`)}${links.map((link) => html`<a href="${link}"></a>`)}`;
    const { url } = await start([route('/', { GET })]);
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(url);
    expect(
      await page.$$eval('p', (all) => all.map((p) => [p.title, p.lang, p.textContent])),
    ).toEqual(texts.map((x) => [x, x, x]));
    expect(await page.$$eval('a', (all) => all.map((a) => a.protocol))).toEqual([
      ...Array(3).fill('about:'),
      'mailto:',
      'http:',
    ]);
  });
});
