import { deepStrictEqual } from 'node:assert';
import ICAL from 'ical.js';
import { createRng } from '../../dist/esm/core/index.js';
import { formatVCard, parseVCards } from '../../dist/esm/data/index.js';
import { compare } from './compare.mjs';

const rng = createRng('vcard');
const pick = (items) => items[rng.int(0, items.length - 1)];
const phone = () => `+1 202 555 ${rng.int(1000, 9999)}`;
const sometimes = (...lines) => (rng.float() < 0.3 ? lines : []);
const picture = () =>
  Buffer.from(Array.from({ length: 8000 }, () => rng.int(0, 255)))
    .toString('base64')
    .replace(/.{74}/g, '\r\n $&');

function card(hasPhoto) {
  const given = pick(['Ann', 'Robert', 'Zoë', 'Priya', 'Wei', 'Amara']);
  const family = pick(['Lee', 'Müller', 'Okafor', 'Nowak', 'Smith', 'Raman']);
  return [
    'BEGIN:VCARD',
    'VERSION:3.0',
    `FN:${given} ${family}`,
    `N:${family};${given};;;`,
    `EMAIL;TYPE=INTERNET;TYPE=HOME:user${rng.int(0, 1e6)}@example.com`,
    `TEL;TYPE=CELL:${phone()}`,
    ...sometimes(`item1.TEL:${phone()}`, 'item1.X-ABLabel:Studio'),
    `ADR;TYPE=HOME:;;${rng.int(1, 999)} Elm St;Troy;NY;12180;US`,
    ...sometimes('ORG:Example Optics\\, Inc.;Research', 'TITLE:Engineer'),
    ...sometimes(`BDAY:19${rng.int(40, 99)}-03-09`),
    ...sometimes('NOTE:Met at the fair\\, twice.\\nPrefers texts.'),
    ...sometimes('X-SOCIALPROFILE;TYPE=mastodon:https://example.org/@user'),
    ...(hasPhoto ? [`PHOTO;ENCODING=b;TYPE=JPEG:${picture()}`] : []),
    'END:VCARD\r\n',
  ].join('\r\n');
}

const theirNames = (book) => book.map(([, lines]) => lines.find(([name]) => name === 'fn')[3]);
const agree = (ours, theirs) =>
  deepStrictEqual(
    ours.map(({ formattedName }) => formattedName),
    theirNames(theirs),
  );

for (const [name, count, hasPhoto] of [
  ['10,000 cards', 10_000, false],
  ['500 cards with photos', 500, true],
]) {
  const bytes = Buffer.from(Array.from({ length: count }, () => card(hasPhoto)).join(''));
  const text = bytes.toString();
  await compare(`Reading ${name} from text`, {
    ours: () => parseVCards(text),
    peers: { 'ical.js': () => ICAL.parse(text) },
    agree,
  });
  await compare(`Reading ${name} from bytes`, {
    ours: () => parseVCards(bytes),
    peers: { 'ical.js': () => ICAL.parse(new TextDecoder().decode(bytes)) },
    agree,
  });
  const [ours, theirs] = [parseVCards(text), ICAL.parse(text)];
  await compare(`Writing ${name}`, {
    ours: () => formatVCard(ours),
    peers: { 'ical.js': () => ICAL.stringify(theirs) },
    agree: (a, b) => deepStrictEqual(theirNames(ICAL.parse(a)), theirNames(ICAL.parse(b))),
    runs: 11,
  });
}
