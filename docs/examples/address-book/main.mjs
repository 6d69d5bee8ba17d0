// Finds the people who appear more than once in address books, and writes one book with each once.
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { formatVCard } from 'sundrykit/data';
import { findDuplicateContacts, mergeContacts } from 'sundrykit/data/contacts';
import { map } from 'sundrykit/promise';
import { checkOutput, readBook, writeBook } from './files.mjs';
import { report } from './report.mjs';
import { storeAndFetch } from './store.mjs';
import { plain, showProgress } from './terminal.mjs';

const SAMPLE_BOOK = fileURLToPath(new URL('contacts.vcf', import.meta.url));
const USAGE = `Usage: npm start -- [FILE...] [options]

Each FILE is vCards, or the CSV of Google Contacts or Outlook, in any encoding.

  --output FILE       Writes one book, with the sure duplicates merged
  --region CODE       The country of numbers that have no country's code, such as US
  --date-order ORDER  dmy or mdy, where a CSV file's dates leave it open
  --encoding NAME     The files' encoding, where the guess is wrong
  --all               Lists every group, and not only what fits a screen`;
const OPTIONS = {
  output: { type: 'string', short: 'o' },
  region: { type: 'string' },
  'date-order': { type: 'string' },
  encoding: { type: 'string' },
  all: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
};

/** For each card, the indexes of its person's cards. Only sure groups make one person. */
function peopleOf(cards, groups) {
  const people = cards.map((_, index) => [index]);
  for (const { certainty, indexes } of groups) {
    if (certainty === 'sure') for (const index of indexes) people[index] = indexes;
  }
  return people;
}

function cleanBook(cards, people, region) {
  // Every program imports version 3.0, and some refuse a file of several versions.
  const version = cards.every((card) => card.version === '4.0') ? '4.0' : '3.0';
  const merged = [...new Set(people)].map((indexes) => {
    const own = indexes.map((index) => ({ ...cards[index], version }));
    return own.length === 1 ? own[0] : mergeContacts(own, { region });
  });
  return formatVCard(merged, { wrapOddLines: true });
}

async function main(files, { output, region, 'date-order': dateOrder, encoding, all }) {
  if (output !== undefined) await checkOutput(output, files);
  const books = await map(files, (file) => readBook(file, { dateOrder, encoding }), {
    concurrency: 4,
    onProgress: (progress) => showProgress('Reading', progress),
  });
  showProgress();
  for (const warning of books.flatMap(({ warnings }) => warnings)) console.error(plain(warning));
  const cards = books.flatMap((book) => book.cards);
  const onProgress = (progress) => showProgress('Comparing', progress);
  const groups = await findDuplicateContacts(cards, { region, onProgress });
  const people = peopleOf(cards, groups);
  if (output !== undefined) await writeBook(output, cleanBook(cards, people, region));

  const sources = books.flatMap(({ name, cards }) => cards.map(() => name));
  const entries = cards.map((card, id) => ({ card, book: sources[id], person: people[id][0] }));
  const contacts = await storeAndFetch(entries, (progress) => showProgress('Storing', progress));
  showProgress();
  console.log(report(contacts, groups, { output, all }));
}

try {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (values.help) console.log(USAGE);
  else await main(positionals.length > 0 ? positionals : [SAMPLE_BOOK], values);
} catch (error) {
  showProgress();
  const isMisuse = error.code?.startsWith('ERR_PARSE_ARGS');
  console.error(isMisuse ? `${error.message.split('. ')[0]}\n\n${USAGE}` : plain(error.message));
  process.exitCode = 1;
}
