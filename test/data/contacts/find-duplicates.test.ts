// Slow: it makes and searches a book of 20,000 cards.
import { createRng } from 'sundrykit';
import { findDuplicateContacts } from 'sundrykit/data/contacts';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { madeUpBook, scorePairs, WORKING_MIX } from './made-up-book.mjs';

/** A card from `name | value | …`, where the look of each value says what it is. */
function card(text) {
  const [formattedName, ...values] = text.split('|').map((part) => part.trim());
  const having = (pattern) => values.filter((value) => pattern.test(value));
  return {
    version: '3.0',
    formattedName,
    name: {},
    phones: having(/^[+(\d][\d ()x.-]+$/)
      .filter((value) => !/^\d{4}-/.test(value))
      .map((value) => ({ value, types: ['cell'] })),
    emails: having(/.@/).map((value) => ({ value })),
    birthday: having(/^(\d{4}|-)-\d\d-\d\d$/)[0],
    addresses: having(/^\d+ [A-Z]/).map((street) => ({ street })),
    organization: having(/^at /).map((name) => ({ name: name.slice(3) }))[0],
    uid: having(/^uid:/)[0]?.slice(4),
  };
}

const find = (texts, options = { region: 'US' }) => findDuplicateContacts(texts.map(card), options);
const indexesOf = (groups, wanted) =>
  groups.filter(({ certainty }) => certainty === wanted).map(({ indexes }) => indexes);
const [A, B, HOME] = ['202 555 0101', '202 555 0102', '202 555 0100'];

test.each([
  ['Bob Ray | +1 555 010 0100', 'Robert Ray | (555) 010-0100'],
  [`Zoë Müller | ${A}`, `MUELLER, Zoe | 1-${A}`],
  [`J. Smith | ${A}`, `John Smith | ${A} | j@x.example`],
  [`Jonh Smith | ${A}`, `Dr. John A. Smtih, PhD | ${A}`],
  [`Martin James | ${A}`, `James Martin | ${A}`],
  ['Ann Fox | ann.fox@gmail.com', 'Ann Miller | AnnFox+shop@googlemail.com'],
  [`Ann Fox | ${A} | a@x.example`, `Ann Miller | ${A} | b@y.example`],
  [`Ana García López | ${A}`, `Ana García | ${A}`],
  ['Priya (choir) | p@x.example', 'Priya Raman | p@x.example'],
  [`山田 花子 | ${A}`, `山田花子 | ${A}`],
  [`Дмитрий Иванов | ${A}`, `Дима Иванов | ${A}`],
  [`Ann Lee | ${A} | a@x.example`, `Ann Lee | ${A} | b@y.example`],
  ['Ann Lee | 1971-03-09 | 12 Elm Street', 'Ann Lee | --03-09 | 12 Elm St.'],
  ['a@x.example | a@x.example', 'Ann Lee | a@x.example'],
  ['Ann Lee | uid:0e7602cc-443e-4b82', 'A. Miller | uid:urn:uuid:0E7602CC-443E-4B82'],
  [`Corner Bakery | at Corner Bakery | ${A}`, `| at Corner Bakery | ${A}`],
])('%s is surely %s', async (a, b) => {
  expect(indexesOf(await find([a, b]), 'sure')).toEqual([[0, 1]]);
  expect(indexesOf(await find([b, a]), 'sure')).toEqual([[0, 1]]);
});

test.each([
  [`John Smith | a@x.example | ${A}`, `John Smith | b@y.example | ${B}`],
  ['John Smith', 'John Smith'],
  [`John Smith | ${HOME}`, `John Smith Jr. | ${HOME}`],
  [`John Smith | ${HOME} | ${A} | a@x.example`, `John Smith | ${HOME} | ${B} | b@x.example`],
  [
    `Wei Wang | at Acme | ${HOME} | a@acme.example`,
    `Wei Wang | at Acme | ${HOME} | b@acme.example`,
  ],
  [`Ann Fox | at Acme | ${HOME}`, `Ann Miller | at Acme Ltd | ${HOME}`],
  [
    `Daniel Fox | ${HOME} | 2001-05-06 | 1 Elm St`,
    `Danielle Fox | ${HOME} | 2001-05-06 | 1 Elm St`,
  ],
  [`Jayden Fox | ${HOME} | f@x.example | --05-06`, `Kayden Fox | ${HOME} | f@x.example | --05-06`],
  [`Ann Fox | ${HOME} | fox@acme.example`, `Ann Miller | ${HOME} | miller@acme.example`],
  [`Mary Ann Fox | ${HOME}`, `Mary Jane Fox | ${HOME}`],
  [`Mr Fox | ${HOME}`, `Mrs Fox | ${HOME}`],
  [`Mum | ${HOME}`, `Tim Fox | ${HOME}`],
  [`John Smith | ${HOME} | 1950-01-02`, `John Smith | ${HOME} | 1980-03-04`],
  ['Ann Lee | uid:1', 'Ann Miller | uid:1'],
])('%s is not surely %s', async (a, b) => {
  expect(indexesOf(await find([a, b]), 'sure')).toEqual([]);
});

test.each([
  ['Ann Fox | fox@x.example', 'Tim Fox | fox@x.example'],
  [`James Martin | ${A}`, `Martin James | ${B}`],
  [`John Smith Sr. | ${HOME}`, `John Smith Jr. | ${HOME}`],
  [`Emma Fox | ${HOME} | 2001-05-06 | 1 Elm St`, `Ella Fox | ${HOME} | 2001-05-06 | 1 Elm St`],
  [`Acme | at Acme | ${HOME}`, `Ann Fox | at Acme | ${HOME}`],
  [`Ann & Tim Fox | ${HOME}`, `Ann Fox | ${HOME}`],
  [`Ann Fox | ${HOME} x12`, `Ann Miller | ${HOME} x13`],
  ['Ann Fox | 000 000 0000', 'Ann Miller | 000 000 0000'],
  [`王小明 | ${HOME}`, `王小红 | ${HOME}`],
  ['', ''],
])('%s is not %s', async (a, b) => {
  expect(await find([a, b])).toEqual([]);
});

test('a number is read in its region, and without one by its national digits', async () => {
  const texts = [
    'Ann Fox | 020 7946 0000',
    'Ann Miller | +44 (0)20 7946 0000',
    'Ann Lee | +1 207 946 0000',
  ];
  expect(indexesOf(await find(texts, { region: 'gb' }), 'sure')).toEqual([[0, 1]]);
  expect(indexesOf(await find(texts.slice(0, 2), {}), 'sure')).toEqual([[0, 1]]);
  expect(indexesOf(await find(texts, {}), 'sure')).toEqual([]);
  await expect(find(texts, { region: 'England' })).rejects.toThrow(
    sundryError('ERR_INVALID_ARGUMENT', 'region'),
  );
});

test('a card that fits two people joins neither for sure, and does not chain them', async () => {
  for (const texts of [
    [`John Smith | ${HOME} | ${A}`, `Jane Smith | ${HOME} | ${B}`, `J. Smith | ${HOME}`],
    [`Daniel Fox | ${HOME} | ${A}`, `Danielle Fox | ${HOME} | ${B}`, `Dani Fox | ${HOME}`],
    [`Al Ray | ${HOME} | 1950-01-02`, `Al Ray | ${HOME} | 1980-03-04`, `Al Ray | ${HOME}`],
  ]) {
    const groups = await find(texts);
    expect(indexesOf(groups, 'sure')).toEqual([]);
    expect(groups.map(({ indexes }) => indexes.length)).toEqual([2]);
  }
});

test('a possible group holds whole sure ones, and each says why', async () => {
  const texts = [`Bob Ray | ${A}`, `Robert Ray | ${B}`, 'Ann Fox', `Robert Ray | +1 ${A}`];
  expect(await find(texts)).toEqual([
    {
      indexes: [0, 3],
      certainty: 'sure',
      parts: [[0, 3]],
      reasons: [
        'Bob Ray and Robert Ray differ only by a nickname or another spelling',
        `The same phone number, ${A}`,
      ],
    },
    {
      indexes: [0, 1, 3],
      certainty: 'possible',
      parts: [[0, 3], [1]],
      reasons: ['The same name, Robert Ray', 'But each has a phone number that the other lacks'],
    },
  ]);
});

test('thousands of copies of a card, or of one switchboard, are no trouble', async () => {
  const copies = new Array(3000).fill(`Ann Lee | ${A}`);
  const staff = Array.from(
    { length: 3000 },
    (_, i) => `P${i}x${i} Q${i}y${i} | ${HOME} | p${i}@x.example`,
  );
  expect(indexesOf(await find([...copies, ...staff]), 'sure')).toEqual([[...copies.keys()]]);
});

test('it reports progress, stops on a signal, and refuses what is no card', async () => {
  const seen = [];
  await find(['A B', 'C D'], { onProgress: (progress) => seen.push(progress) });
  expect(seen.at(-1)).toEqual({ done: 2, total: 2 });
  await expect(find(['A B'], { signal: AbortSignal.abort('stop') })).rejects.toBe('stop');
  await expect(findDuplicateContacts([{ name: 'Ann' }])).rejects.toThrow(
    sundryError('ERR_INVALID_ARGUMENT', 'cards[0]'),
  );
});

test('in a made-up book, the pairs are right and few are missed', async () => {
  const { cards, personOf } = madeUpBook(20_000, { mix: WORKING_MIX, rng: createRng('test') });
  const groups = await findDuplicateContacts(cards, { region: WORKING_MIX.region });
  const sureGroups = groups.filter(({ certainty }) => certainty === 'sure');
  const [sure, all] = [scorePairs(sureGroups, personOf), scorePairs(groups, personOf)];
  expect(sure.precision).toBeGreaterThan(0.99);
  expect(sure.recall).toBeGreaterThan(0.9);
  expect(all.precision).toBeGreaterThan(0.85);
  expect(all.recall).toBeGreaterThan(0.95);
});
