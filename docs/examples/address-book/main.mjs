// Finds the people who appear more than once in address books: npm start [-- FILE.vcf ...]
import { readFile } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseVCards } from 'sundrykit/data';
import { createDb } from 'sundrykit/db';
import { createApi, route } from 'sundrykit/network';
import { serve } from 'sundrykit/network/server';
import { map } from 'sundrykit/promise';
import { createRng, sample } from 'sundrykit/random';
import { mean, sparkline } from 'sundrykit/stats';
import { groupPeople } from './group-people.mjs';

const SAMPLE_BOOK = fileURLToPath(new URL('contacts.vcf', import.meta.url));
const REASONS = { ENOENT: 'no such file', EISDIR: 'it is a folder', EACCES: 'permission denied' };

async function readBook(file) {
  try {
    // npm runs scripts in the project's root, and keeps the caller's folder in INIT_CWD.
    const bytes = await readFile(resolve(process.env.INIT_CWD ?? '', file));
    const damaged = [];
    const cards = parseVCards(bytes, { onError: (error) => damaged.push(error) });
    if (cards.length === 0) throw damaged[0] ?? new Error('it has no cards');
    for (const { message } of damaged) console.error(`Skipped a part of ${file}: ${message}`);
    return cards.map((card) => toContact(card, basename(file)));
  } catch (cause) {
    throw new Error(`Cannot read ${file}: ${REASONS[cause.code] ?? cause.message}`, { cause });
  }
}

function toContact({ formattedName, name, emails = [], phones = [], organization }, book) {
  const shown = formattedName.trim() || organization?.name || emails[0]?.value || phones[0]?.value;
  return {
    book,
    name: shown ?? '(no name)',
    // Without titles and middle names, which one book has and another lacks.
    shortName:
      name.givenName && name.familyName ? `${name.givenName} ${name.familyName}` : formattedName,
    emails: emails.map(({ value }) => value),
    phones: phones.map(({ value }) => value),
  };
}

async function storeAndFetch(contacts, personOf) {
  const db = createDb({ embedded: true });
  const list = () => db.queryMultiple('SELECT * FROM contacts ORDER BY id');
  const server = await serve(createApi([route('/contacts', { GET: list })]));
  try {
    await db.query(
      'CREATE TABLE contacts (id int PRIMARY KEY, person int, book text, name text, emails text[], phones text[])',
    );
    for (const [id, contact] of contacts.entries()) {
      const row = { ...contact, id, person: personOf[id] };
      await db.query(
        'INSERT INTO contacts VALUES ($id, $person, $book, $name, $emails, $phones)',
        row,
      );
    }
    const response = await fetch(`${server.url}/contacts`);
    if (!response.ok) throw new Error(`The server answered ${response.status}`);
    return await response.json();
  } finally {
    await server.close();
    await db.close();
  }
}

function report(contacts) {
  const people = new Map(contacts.map(({ person }) => [person, []]));
  for (const contact of contacts) people.get(contact.person).push(contact);
  const duplicates = [...people.values()].filter((cards) => cards.length > 1);
  const line = ({ name, emails, phones, book }) =>
    `  ${[name, emails[0], phones[0], `(${book})`].filter(Boolean).join('  ')}`.replace(
      /\p{Cc}/gu,
      ' ',
    );

  console.log(
    `Cards: ${contacts.length}. People: ${people.size}. With duplicates: ${duplicates.length}.`,
  );
  for (const cards of duplicates)
    console.log(`\nProbably one person:\n${cards.map(line).join('\n')}`);

  const details = contacts.map(({ emails, phones }) => emails.length + phones.length);
  const cardsWith = new Array(10).fill(0);
  for (const count of details) cardsWith[Math.min(count, 9)]++;
  console.log(`\nPhones and emails on a card: ${mean(details).toFixed(1)} on average`);
  console.log(`  ${sparkline(cardsWith, { min: 0 })}\n  0123456789+`);

  const rng = createRng(process.env.SUNDRYKIT_SEED ?? 'address book');
  const chosen = sample([...people.values()], Math.min(3, people.size), { rng });
  console.log(
    `\nA sample, from the seed "${rng.seed}":\n${chosen.map(([card]) => line(card)).join('\n')}`,
  );
}

try {
  const files = process.argv.length > 2 ? process.argv.slice(2) : [SAMPLE_BOOK];
  const contacts = (await map(files, readBook, { concurrency: 4 })).flat();
  report(await storeAndFetch(contacts, await groupPeople(contacts)));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
