import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import ICAL from 'ical.js';
import iconv from 'iconv-lite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchChromium } from '../support/browser.js';
import { root } from '../support/processes.js';

const errors = [];
let browser;
let page;

beforeAll(async () => {
  browser = await launchChromium();
  page = await browser.newPage();
  page.on('pageerror', (error) => errors.push(error));
  // As a user opens it: from the disk, with no server.
  await page.goto(pathToFileURL(join(root, 'docs/examples/playground/index.html')).href);
});

afterAll(async () => {
  await browser.close();
  expect(errors).toEqual([]);
});

const shown = (selector) =>
  expect.poll(() => page.locator(selector).allTextContents(), { timeout: 30_000 });

async function drop(name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    [name, [...bytes]],
  );
  await page.dispatchEvent('#drop', 'drop', { dataTransfer });
}

test('a seed gives its own plots, every time', async () => {
  const plotsFor = async (seed) => {
    await page.fill('#seed', seed);
    return page.innerHTML('#plots');
  };
  const [first, other, again] = [await plotsFor('a'), await plotsFor(''), await plotsFor('a')];
  expect([first === other, first === again]).toEqual([false, true]);
  expect(await page.locator('#plots svg').count()).toBe(3);
});

test('pasted names are grouped, and markup in them stays text', async () => {
  await page.fill('#names', '<i>Acme</i> Tools Ltd\nOslo\n<i>ACME</i> TOOLS\n');
  await shown('#clusters li').toEqual(['<i>ACME</i> TOOLS<i>Acme</i> Tools Ltd']);
  await page.selectOption('#method', 'clusterByKey');
  await shown('#clusters').toEqual(['No two names are alike.']);
});

test('a dropped file shows its encoding and its text', async () => {
  const text = 'Мы долго гуляли по старому городу и вернулись только вечером.';
  await drop('walk.txt', iconv.encode(text, 'koi8-r'));
  await shown('#content b, #content pre').toEqual(['koi8-r', text]);
});

test('a binary file is refused', async () => {
  await drop('a.zip', [0x50, 0x4b, 3, 4, 20, 0, 0, 0, 8, 0, 1, 2, 0xff, 0, 0, 0, 0]);
  await shown('#content .error').toEqual([expect.stringContaining('binary')]);
});

test('a chosen address book shows its contacts', async () => {
  const book = readFileSync(join(root, 'docs/examples/address-book/contacts.vcf'), 'utf8');
  const buffer = iconv.encode(book, 'utf-16le', { addBOM: true });
  await page.setInputFiles('#file', { name: 'contacts.vcf', mimeType: 'text/vcard', buffer });
  await shown('#content b').toEqual(['utf-16le']);
  await shown('#content td:first-child').toHaveLength(book.match(/^BEGIN:VCARD/gim).length);
});

async function downloadNames() {
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
  const cards = ICAL.parse(readFileSync(await download.path(), 'utf8'));
  return cards.map((card) => new ICAL.Component(card).getFirstPropertyValue('fn'));
}

test('groups of several files can be accepted or split, and the result downloaded', async () => {
  const table =
    'Name,Phone\nBob Ray,(202) 555-0101\nRobert Ray,202 555 0199\n<b>Ann</b>,555 0100\n';
  const vcard = 'BEGIN:VCARD\nFN:Robert Ray\nTEL:+1 202 555 0101\nEND:VCARD';
  const file = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
  await page.setInputFiles('#file', [file('a.csv', table), file('b.vcf', vcard)]);
  await shown('#summary').toEqual(['4 cards will be 3 contacts. 1 group merged, 1 kept apart.']);
  expect(await downloadNames()).toEqual(['Robert Ray', 'Robert Ray', '<b>Ann</b>']);

  await page.check('.possible [value=merge]');
  expect(await downloadNames()).toEqual(['Robert Ray', '<b>Ann</b>']);
  await page.check('.sure [value=split]');
  expect(await page.isChecked('.possible [value=split]')).toBe(true);
  expect(await downloadNames()).toEqual(['Bob Ray', 'Robert Ray', '<b>Ann</b>', 'Robert Ray']);
});

test('a wrong region is refused in words, and a right one is used', async () => {
  for (const [region, selector, text] of [
    ['XX', '#book-problems', 'region must be'],
    ['DE', '#summary', '4 cards will be 4 contacts'],
  ]) {
    await page.fill('#region', region);
    await page.press('#region', 'Tab');
    await shown(selector).toEqual([expect.stringContaining(text)]);
  }
});

test('axe-core finds nothing serious', async () => {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate('axe.run()');
  expect(violations.filter(({ impact }) => ['serious', 'critical'].includes(impact))).toEqual([]);
});
