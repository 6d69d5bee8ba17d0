import fc from 'fast-check';
import ICAL from 'ical.js';
import { formatVCard } from 'sundrykit/data';
import { mergeContacts, readContacts } from 'sundrykit/data/contacts';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';

const card = (...lines) =>
  readContacts(['BEGIN:VCARD', 'VERSION:3.0', ...lines, 'END:VCARD'].join('\n'))[0];
const linesOf = (merged) => formatVCard(merged, { foldLines: false }).split('\r\n').slice(2, -2);

test('the fullest name leads, and what one field cannot hold gets a line of its own', () => {
  const cards = [
    card(
      'FN:B. Ray',
      'BDAY:--03-09',
      'PHOTO;ENCODING=b;TYPE=PNG:BBBB',
      'NOTE:one',
      'UID:1',
      'CATEGORIES:a,b',
    ),
    card(
      'FN:Robert Ray',
      'N:Ray;Robert',
      'BDAY:1971-03-09',
      'PHOTO;ENCODING=b:AAAA',
      'NOTE:two',
      'UID:2',
      'CATEGORIES:b',
    ),
  ];
  expect(linesOf(mergeContacts(cards))).toEqual([
    'FN:Robert Ray',
    'N:Ray;Robert;;;',
    'PHOTO;ENCODING=b:AAAA',
    'BDAY:1971-03-09',
    'CATEGORIES:b,a',
    'NOTE:two\\n\\none',
    'UID:2',
    'X-OTHER-FN:B. Ray',
    'PHOTO;ENCODING=b;TYPE=PNG:BBBB',
    'X-OTHER-UID:1',
  ]);
});

test('two spellings of a value are one, with the types of both', () => {
  const merged = mergeContacts([
    card('FN:A', 'TEL;TYPE=home:(202) 555-0143', 'EMAIL:A@x.example', 'ADR:;;1 Elm St;;;;US'),
    card(
      'FN:A',
      'TEL;TYPE=cell:+1 202 555 0143',
      'EMAIL:a@x.example',
      'ADR:;;1 elm st.;Troy;;;United States of America',
    ),
    card('FN:A', 'TEL:+1 202 555 0143 x2', 'TEL:+44 202 555 0143', 'TEL:202 555 0143 (evenings)'),
  ]);
  expect(linesOf(merged).slice(2)).toEqual([
    'ADR:;;1 elm st.;Troy;;;United States of America',
    'TEL;TYPE=home,cell:+1 202 555 0143',
    'TEL:+1 202 555 0143 x2',
    'TEL:+44 202 555 0143',
    'TEL:202 555 0143 (evenings)',
    'EMAIL:A@x.example',
  ]);
});

test('the groups of different cards stay apart, and equal ones become one', () => {
  const date = (group, label) => [`${group}.X-ABDATE:2001-02-03`, `${group}.X-ABLabel:${label}`];
  const merged = mergeContacts([
    card('FN:A', 'item1.ADR:;;1 Elm St', 'item1.X-ABADR:us', ...date('item2', 'Met')),
    card('FN:A', 'item2.ADR:;;2 Rue Haute', 'item2.X-ABADR:fr', ...date('item1', 'Met')),
  ]);
  expect(linesOf(merged).slice(2)).toEqual([
    'item1.ADR:;;1 Elm St;;;;',
    'item3.ADR:;;2 Rue Haute;;;;',
    'item1.X-ABADR:us',
    ...date('item2', 'Met'),
    'item3.X-ABADR:fr',
  ]);
});

// Each value has a mark, such as `v3v`, that must be found again in its own kind of property.
const mark = fc.integer({ min: 1, max: 4 }).map((n) => `v${n}v`);
const line = fc
  .tuple(
    fc.constantFrom('', '', 'item1.', 'item2.'),
    fc.constantFrom(
      ...'FN:# N:#;#;#;; N:;# NICKNAME:#,# PHOTO;ENCODING=b:#A PHOTO;VALUE=uri:http://# BDAY:# ADR:;;#;#;;; ADR:;;#'.split(
        ' ',
      ),
      ...'LABEL:# TEL:# TEL;TYPE=#:# EMAIL:# IMPP:xmpp:# TITLE:# ROLE:# ORG:#;# ORG:# CATEGORIES:# NOTE:#\\n#'.split(
        ' ',
      ),
      ...'NOTE:# UID:# URL:# KEY:# AGENT:# TZ:# KIND:# MEMBER:# ANNIVERSARY:# GENDER:# X-A:#;# X-ABLabel:#'.split(
        ' ',
      ),
    ),
    fc.constantFrom('', '', ';X-P=#'),
    fc.infiniteStream(mark),
  )
  .map(
    ([group, text, param, marks]) =>
      group + text.replace(':', `${param}:`).replaceAll('#', () => marks.next().value),
  );

/** What ical.js finds in a card, as `property mark` for each mark of each line. */
function marksOf(each) {
  const [, properties] = ICAL.parse(
    formatVCard(each).replace(/^(\S*(?:BDAY|TZ))(?=[;:])/gm, '$1-TEXT'),
  );
  return properties.flatMap(([name, params, , ...values]) => {
    const marks = JSON.stringify([params, values]).match(/v\dv/gi) ?? [];
    return marks.map((found) => `${name.replace(/^x-other-|-text$/g, '')} ${found.toLowerCase()}`);
  });
}

test('every value of every card is in the merged one, and nothing else is', () => {
  fc.assert(
    fc.property(
      fc.array(fc.array(line, { maxLength: 12, size: 'max' }), { minLength: 1, maxLength: 4 }),
      (books) => {
        const cards = books.map((lines) => card(...lines));
        const before = structuredClone(cards);
        const merged = mergeContacts(cards);
        expect(new Set(marksOf(merged))).toEqual(new Set(cards.flatMap(marksOf)));
        expect(cards).toEqual(before);
      },
    ),
    { numRuns: 1500 },
  );
});

test('a card merged with its copy is itself', () => {
  const one = card(
    'FN:A',
    'item1.TEL:555 0100',
    'item1.X-ABLabel:Boat',
    'TITLE:a',
    'TITLE:b',
    'X-A;B=c:d;e',
    'NOTE:n',
  );
  const kept = { ...one, oddLines: ['# odd'], rowId: 7 };
  expect(mergeContacts([kept, structuredClone(kept)])).toEqual(kept);
  expect(() => mergeContacts([])).toThrow(sundryError('ERR_INVALID_ARGUMENT', 'at least one'));
});
