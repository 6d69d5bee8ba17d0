import iconv from 'iconv-lite';
import { findDuplicateContacts, mergeContacts, readContacts } from 'sundrykit/data/contacts';
import { formatCsv } from 'sundrykit/data/csv';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { describeShared, sharedBytes, sharedFiles } from '../../support/shared.js';

const read = (...rows) => readContacts(formatCsv(rows, { escapeFormulas: false }));

test("Google's columns, with several values in a cell", () => {
  const [card] = read({
    'First Name': 'Ann',
    'Last Name': 'Lee',
    Labels: 'Choir ::: * myContacts ::: * starred',
    Birthday: '--11-23',
    'Phone 1 - Label': '* Work Fax',
    'Phone 1 - Value': '+1 202 555 0100 ::: 202 555 0101',
    'E-mail 1 - Label': 'Boat',
    'E-mail 1 - Value': 'ann@example.com',
    'Address 1 - Label': 'Home',
    'Address 1 - Formatted': '1 Elm St\nTroy ::: 2 Oak St\nc/o Ray',
    'Address 1 - Street': '1 Elm St ::: 2 Oak St',
    'Address 1 - City': 'Troy ::: ',
    'Event 1 - Label': 'Anniversary',
    'Event 1 - Value': '2001-02-03',
    'Relation 1 - Label': 'Sister',
    'Relation 1 - Value': 'Bo',
    'Shoe size': '38',
    Любимый: 'чай',
  });
  expect(card).toEqual({
    version: '3.0',
    formattedName: 'Ann Lee',
    name: { givenName: 'Ann', familyName: 'Lee' },
    categories: ['Choir', 'starred'],
    birthday: '--11-23',
    anniversary: '2001-02-03',
    phones: [
      { value: '+1 202 555 0100', types: ['work', 'fax', 'pref'] },
      { value: '202 555 0101', types: ['work', 'fax'] },
    ],
    emails: [{ value: 'ann@example.com', label: 'Boat' }],
    addresses: [
      { street: '1 Elm St', locality: 'Troy', types: ['home'] },
      { street: '2 Oak St', types: ['home'] },
    ],
    labels: [{ value: '2 Oak St\nc/o Ray', types: ['home'] }],
    customProperties: [
      { name: 'X-SHOE-SIZE', value: '38' },
      { name: 'X-FIELD', value: 'чай', params: { 'X-COLUMN': 'Любимый' } },
      { name: 'X-ABRELATEDNAMES', value: 'Bo', group: 'item1' },
      { name: 'X-ABLABEL', value: 'Sister', group: 'item1' },
    ],
  });
});

test.each([
  'Title,First Name,Job Title,Business Street,Business Street 2,Business City,Mobile Phone,Home Phone 2,E-mail Address,E-mail Type,E-mail Display Name,Birthday,Anniversary,Priority\nDr.,Zoë,Pilot,1 Elm St,Floor 2,Troy,555 0100,555 0101,z@x.example,SMTP,Zoë (z@x.example),3/9/1971,0/0/00,Normal',
  'Anrede;Vorname;Position;Straße geschäftlich;Straße geschäftlich 2;Ort geschäftlich;Mobiltelefon;Telefon (privat 2);E-Mail-Adresse;E-Mail-Typ;E-Mail: Angezeigter Name;Geburtstag;Jahrestag;Priorität\nDr.;Zoë;Pilot;1 Elm St;Floor 2;Troy;555 0100;555 0101;z@x.example;SMTP;Zoë (z@x.example);9.3.1971;0.0.00;Normal',
])("Outlook's columns, %#", (text) => {
  expect(readContacts(iconv.encode(text, 'windows-1252'))).toEqual([
    {
      version: '3.0',
      formattedName: 'Dr. Zoë',
      name: { givenName: 'Zoë', honorificPrefixes: ['Dr.'] },
      title: 'Pilot',
      birthday: '1971-03-09',
      addresses: [{ street: '1 Elm St\nFloor 2', locality: 'Troy', types: ['work'] }],
      phones: [
        { value: '555 0100', types: ['cell'] },
        { value: '555 0101', types: ['home'] },
      ],
      emails: [{ value: 'z@x.example' }],
    },
  ]);
});

test('headers are known however their words are joined', () => {
  expect(
    read({ first_name: 'Ann', phone_1_value: '555 0100', HomeFax: '555 0101', tel: '555 0102' }),
  ).toMatchObject([
    {
      formattedName: 'Ann',
      phones: [{ value: '555 0100' }, { types: ['home', 'fax'] }, { value: '555 0102' }],
    },
  ]);
});

test('the order of dates is settled for the file, or asked for', () => {
  const text = 'Name,Birthday\nAnn,03/09/1971\nBo,00/00/00\n';
  const birthday = (...args) => readContacts(...args)[0].birthday;
  expect(() => birthday(text)).toThrow(sundryError('ERR_AMBIGUOUS_COLUMN', 'dateOrder'));
  expect(birthday(text, { onError: () => {} })).toBe('03/09/1971');
  expect(birthday(text, { dateOrder: 'mdy' })).toBe('1971-03-09');
  expect(birthday(`${text}Cy,25/12/1980`)).toBe('1971-09-03');
});

test('vCards are told from tables, in any encoding', () => {
  const vcard = 'BEGIN:VCARD\nVERSION:4.0\nKIND:org\nFN:Zoë\nEND:VCARD\n';
  expect(readContacts(iconv.encode(`\n${vcard}`, 'utf-16be'))).toMatchObject([{ kind: 'org' }]);
  expect(read({ Name: 'Ann', Notes: `\n${vcard}` })).toMatchObject([{ formattedName: 'Ann' }]);
  expect(readContacts('')).toEqual([]);
  expect(() => readContacts('sku,price\n1,2,3')).toThrow(
    sundryError('ERR_INVALID_CONTACTS', 'sku,price'),
  );
});

test('a damaged row is thrown, or with onError kept whole', () => {
  const text = 'Name,Phone\nAnn,555 0100,more\n';
  expect(() => readContacts(text)).toThrow(sundryError('ERR_INVALID_CSV', 'line 2'));
  expect(readContacts(text, { onError: () => {} })[0].customProperties).toEqual([
    { name: 'X-COLUMN-3', value: 'more' },
  ]);
});

describeShared('exports of Google and Outlook', () => {
  test('three files of five people give each once, with each value once', async () => {
    const folder = 'data/messy/contacts';
    const cards = sharedFiles(folder).flatMap((file) =>
      readContacts(sharedBytes(`${folder}/${file}`)),
    );
    const groups = await findDuplicateContacts(cards);
    expect(groups.map(({ certainty, indexes }) => [certainty, ...indexes])).toEqual(
      [0, 1, 2, 3, 4].map((i) => ['sure', i, i + 5, i + 10]),
    );
    const summaries = groups.map(({ indexes }) => {
      const merged = mergeContacts(indexes.map((i) => cards[i]));
      const lists = [
        merged.phones,
        merged.emails,
        merged.addresses,
        merged.urls,
        merged.customProperties,
      ];
      return [merged.formattedName, merged.birthday, ...lists.map((list) => list?.length ?? 0)];
    });
    expect(summaries).toEqual([
      ['Dr. Margaret Anne Quillfeather', '1971-03-09', 2, 3, 1, 1, 0],
      ['José Ñandúbal', '--11-23', 1, 1, 0, 0, 0],
      ["Robert O'Tarnwick Jr.", '1994-12-01', 1, 0, 1, 0, 2],
      ['Zoë Müllerbach', undefined, 2, 1, 0, 0, 0],
      ['Tamsin', undefined, 0, 1, 0, 0, 0],
    ]);
  });
});
