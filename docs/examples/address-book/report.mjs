import { createRng, sample } from 'sundrykit/random';
import { mean, sparkline } from 'sundrykit/stats';
import { displayWidth, truncate, wrap } from 'sundrykit/text';
import { plain } from './terminal.mjs';

/** The screen that is assumed where the report goes to a file or a pipe. */
const SCREEN = { columns: 100, rows: 40 };
const MOST_CARDS = 4;
const MOST_REASON_LINES = 2;

/** A card on one line. The name of its file is never cut. */
function cardLine({ name, emails, phones, book }, width) {
  const source = `  (${book})`;
  const details = [name, emails[0], phones[0]].filter(Boolean).join('  ');
  return `  ${truncate(details, Math.max(30, width - 2 - displayWidth(source)))}${source}`;
}

function groupLines({ certainty, indexes, reasons }, contacts, { width, all }) {
  const shown = all || indexes.length <= MOST_CARDS ? indexes : indexes.slice(0, MOST_CARDS - 1);
  let why = wrap(
    plain(reasons.map((reason) => reason.replace(/\.?$/, '.')).join(' ')),
    width - 4,
  ).split('\n');
  if (!all && why.length > MOST_REASON_LINES) {
    const last = truncate(why.slice(MOST_REASON_LINES - 1).join(' '), width - 4);
    why = [...why.slice(0, MOST_REASON_LINES - 1), last];
  }
  return [
    '',
    certainty === 'sure' ? 'Probably one person:' : 'Not sure, so left apart:',
    ...shown.map((index) => cardLine(contacts[index], width)),
    ...(shown.length < indexes.length ? [`  and ${indexes.length - shown.length} more cards`] : []),
    ...why.map((line) => `    ${line}`),
  ];
}

/** As many groups as there is room for. The two kinds take turns, and the possible ones start. */
function listing(groups, contacts, { width, room, all }) {
  const kinds = ['possible', 'sure'].map((certainty) => ({
    waiting: groups.filter((group) => group.certainty === certainty),
    blocks: [],
  }));
  for (let turn = 0; turn < groups.length && (all || room > 0); turn++) {
    for (const { waiting, blocks } of kinds) {
      if (blocks.length < turn || turn >= waiting.length) continue;
      const lines = groupLines(waiting[turn], contacts, { width, all });
      if (!all && lines.length > room) continue;
      blocks.push(lines);
      room -= lines.length;
    }
  }
  const [possible, sure] = kinds.map(({ waiting, blocks }) => waiting.length - blocks.length);
  const rest = `Not shown: ${sure} sure and ${possible} possible groups. --all lists them.`;
  return [...kinds[1].blocks, ...kinds[0].blocks, sure + possible > 0 ? ['', rest] : []].flat();
}

function figures(contacts, people, width) {
  const details = contacts.map(({ emails, phones }) => emails.length + phones.length);
  const cardsWith = new Array(10).fill(0);
  for (const count of details) cardsWith[Math.min(count, 9)]++;
  const rng = createRng(process.env.SUNDRYKIT_SEED ?? 'address book');
  const chosen = sample(people, Math.min(3, people.length), { rng });
  return [
    '',
    `Phones and emails on a card: ${mean(details).toFixed(1)} on average`,
    `  ${sparkline(cardsWith, { min: 0 })}`,
    '  0123456789+',
    '',
    `A sample, from the seed "${rng.seed}":`,
    ...chosen.map((contact) => cardLine(contact, width)),
  ];
}

export function report(contacts, groups, { output, all }) {
  const width = Math.max(40, process.stdout.columns || SCREEN.columns);
  const height = process.stdout.rows || SCREEN.rows;
  const people = contacts.filter(({ id, person }) => id === person);
  const sure = groups.filter(({ certainty }) => certainty === 'sure').length;
  const start = [
    `Cards: ${contacts.length}. People: ${people.length}. With duplicates: ${sure}. Groups to check: ${groups.length - sure}.`,
    output === undefined
      ? 'Nothing was written. --output clean.vcf writes one card for each person.'
      : `Wrote one card for each person to ${plain(output)}.`,
  ];
  const end = figures(contacts, people, width);
  // Two lines say what is not shown, and one is the shell's prompt.
  const room = height - start.length - end.length - 3;
  return [...start, ...listing(groups, contacts, { width, room, all }), ...end].join('\n');
}
