import { Categorical, histogram, kde, plotSvg, sparkline, triangularPdf } from 'sundrykit/stats';
import { cauchyDistribution, gammaDistribution, poissonDistribution } from 'sundrykit/stats';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launchChromium } from '../support/browser.js';
import { expectNear, readSample, refusal, tooLittle } from './support.js';

const { x: values } = readSample('scipy');

describe('plotSvg, as Chromium reads it', () => {
  let browser, page;
  beforeAll(async () => {
    browser = await launchChromium();
    page = await browser.newPage();
  });
  afterAll(() => browser?.close());

  const render = (svg) =>
    page.evaluate((markup) => {
      const root = new DOMParser().parseFromString(markup, 'image/svg+xml').documentElement;
      document.body.replaceChildren(root);
      const all = (selector) => [...root.querySelectorAll(selector)];
      return {
        tags: [...new Set(all('*').map((node) => node.tagName))].sort(),
        texts: all('text').map((node) => node.textContent),
        places: Object.fromEntries(
          all('text').map((node) => [
            node.textContent,
            ['x', 'y'].map((name) => +node.getAttribute(name)),
          ]),
        ),
        outlines: all('polyline').map((node) => [...node.points].map(({ x, y }) => [x, y])),
        colours: all('polyline').map((node) => node.getAttribute('stroke')),
      };
    }, svg);

  test('a point lies level with the ticks of its values', async () => {
    const points = [
      { x: 10, y: 0 },
      { x: 14, y: 0.6 },
      { x: 18, y: 1 },
    ];
    const { places, outlines } = await render(plotSvg(points));
    // A label's baseline is 4 pixels below its line.
    expectNear(outlines[0][2], [places['14'][0], places['0.6'][1] - 4], 1e-4);
  });

  test('several series share axes, and a histogram takes the scale of a density', async () => {
    const bins = histogram(values, { bins: [-5, 5, 25] });
    const level = [-5, 5].map((x) => ({ x, y: 7 / 12 / 10 }));
    const series = [{ data: bins, label: 'Seen' }, level, { data: kde(values), label: 'Fit' }];
    const { outlines, texts, colours } = await render(
      plotSvg(series, { title: 'T', xLabel: 'X', yLabel: 'Y' }),
    );
    expect(outlines[0].slice(0, 4)).toEqual(outlines[1]);
    expect(texts).toEqual(expect.arrayContaining(['Seen', 'Fit', 'T', 'X', 'Y']));
    expect(new Set(colours).size).toBe(3);
  });

  test('categories of several series stand side by side, to scale', async () => {
    const learnt = new Categorical().learn([...'aaab']);
    const { outlines, places } = await render(
      plotSvg([learnt, { b: 0.5, data: 0.1 }, new Map([['a', 1]])]),
    );
    const heightOf = (outline, bar) => outline[4 * bar][1] - outline[4 * bar + 1][1];
    expectNear(heightOf(outlines[0], 0) / heightOf(outlines[1], 0), 1.5, 1e-3);
    expectNear((outlines[1][0][0] + outlines[1][3][0]) / 2, places.b[0], 1e-3);
    expect(places.data[0]).toBeGreaterThan(places.b[0]);
  });

  test("users' text stays text", async () => {
    const text = `</text><script>"'&`;
    const svg = plotSvg(
      { data: { [text]: 1, '\0\ud800': 2 }, label: text, color: text },
      { title: text, xLabel: text },
    );
    const { tags, texts, colours } = await render(svg);
    expect(tags).toEqual(['path', 'polyline', 'rect', 'text', 'title']);
    expect(texts.filter((found) => found === text)).toHaveLength(4);
    expect(colours).toEqual([text]);
  });

  test.each([
    ['one point', triangularPdf([3])],
    ['zeros', { a: 0 }],
    ['a narrow range far from 0', kde([1e12, 1e12 + 0.01])],
    ['tiny values', kde([1e-200, 3e-200])],
    ['negative values', { a: -3, b: 2 }],
    [
      'many long names',
      new Map(Array.from({ length: 300 }, (_, i) => [`A long name, number ${i}`, i])),
    ],
  ])('%s stay inside the picture', async (_, data) => {
    const svg = plotSvg(data);
    const { outlines, places, texts } = await render(svg);
    expect(svg).not.toMatch(/NaN|Infinity|undefined/);
    expect(texts.length).toBeLessThan(50);
    const outside = ([x, y]) => !(x >= 0 && x <= 640 && y >= 0 && y <= 360);
    expect([...outlines.flat(), ...Object.values(places)].filter(outside)).toEqual([]);
  });
});

test('what cannot be drawn is refused', () => {
  expect(() => plotSvg([])).toThrow(tooLittle('plotSvg'));
  expect(() => plotSvg(values)).toThrow(refusal('expected a density'));
  expect(() => plotSvg([{ x: 1, y: NaN }])).toThrow(refusal('finite'));
  expect(() => plotSvg([kde(values), { a: 1 }])).toThrow(refusal('cannot share'));
  expect(() => plotSvg({ a: 1 }, { width: 10 })).toThrow(refusal('width'));
});

test('a sparkline scales to its values, or to given bounds', () => {
  expect(sparkline([0, 1, 4, 7])).toBe('▁▂▅█');
  expect(sparkline(Uint8Array.of(2, 2))).toBe('▁▁');
  expect(sparkline([-1, 3, 9], { min: 0, max: 7 })).toBe('▁▄█');
  expect(sparkline([0, 0, 1, 3, 7, 7], { width: 3 })).toBe('▁▃█');
  expect(() => sparkline([])).toThrow(tooLittle('sparkline'));
});

test('a sparkline draws distributions from 0', () => {
  expect(sparkline({ a: 7, b: 3 })).toBe('█▄');
  expect(sparkline(new Categorical().dist({ a: 3, b: 7 }))).toBe('█▄');
  expect(sparkline(histogram([0, 1], { bins: 3, weights: [7, 1] }))).toBe('█▁▂');
  expect(sparkline(kde([0]))).toMatch(/^(?=.{64}$)▁+▂+▃+▄+▅+▆+▇+█+▇+▆+▅+▄+▃+▂+▁+$/);
});

const outlinesOf = (svg) =>
  Array.from(svg.matchAll(/<polyline points="([^"]*)"/g), ([, points]) =>
    points.split(' ').map((point) => point.split(',').map(Number)),
  );

test('uneven bins are drawn by density, so uniform data is level', () => {
  const [outline] = outlinesOf(plotSvg(histogram([0.5, 1.5, 2.5, 3.5], { bins: [0, 1, 4] })));
  expect(outline[1][1]).toBe(outline[5][1]);
});

test('a long title is wrapped whole, and no colour comes twice', () => {
  const title = 'A title that goes on '.repeat(7).trim();
  const svg = plotSvg(Array(14).fill({ a: 1 }), { title });
  const lines = Array.from(svg.matchAll(/font-size="15">([^<]*)/g), ([, line]) => line);
  expect([lines.length > 1, lines.join(' ')]).toEqual([true, title]);
  expect(
    new Set(svg.match(/<polyline[^>]* stroke="[^"]*"/g).map((tag) => tag.split('stroke')[1])).size,
  ).toBe(14);
});

test('a fitted line runs through points that lie on a line', () => {
  const data = [1, 2, null, 5].map((x) => ({ x, y: 2 * x + 1 }));
  const svg = plotSvg({ kind: 'scatter', data, fit: true, missing: 'skip' });
  const dots = Array.from(svg.matchAll(/cx="(.*?)" cy="(.*?)"/g), ([, x, y]) => [+x, +y]);
  expect([dots.length, outlinesOf(svg)]).toEqual([3, [[dots[0], dots[2]]]]);
});

test('a box has whiskers within 1.5 boxes, and dots beyond', () => {
  const svg = plotSvg({ kind: 'box', data: { a: [0, 2, 3, 4, 30] } });
  const [box, median, lowWhisker, highWhisker] = outlinesOf(svg);
  const [q1, q3] = [box[0][1], box[2][1]];
  expectNear(
    [median[0][1], lowWhisker[1][1], highWhisker[1][1]],
    [(q1 + q3) / 2, 2 * q1 - q3, q3],
    1e-3,
  );
  expect(svg.match(/<circle/g)).toHaveLength(1);
});

test('a distribution is drawn, even with an infinite density or a heavy tail', () => {
  for (const law of [
    gammaDistribution({ shape: 0.5 }),
    cauchyDistribution(),
    poissonDistribution({ rate: 4 }),
  ]) {
    expect(
      outlinesOf(plotSvg(law))[0]
        .flat()
        .filter((at) => !(at >= 0 && at <= 640)),
    ).toEqual([]);
  }
});
