import { readFile, stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { readContacts } from 'sundrykit/data/contacts';
import { writeTextFile } from 'sundrykit/text/files';

const REASONS = { ENOENT: 'no such file', EISDIR: 'it is a folder', EACCES: 'permission denied' };
const MOST_WARNINGS = 3;
const WEAK_GUESS = 0.9;

/** npm runs scripts in the project's root, and keeps the caller's folder in INIT_CWD. */
const pathOf = (file) => resolve(process.env.INIT_CWD ?? '', file);

/** The SDK's message, without the name of its function and with our flag for its option. */
const inOurWords = ({ message }) =>
  message.replace(/^\w+: /, '').replace(/dateOrder: .*/, '--date-order dmy or mdy');

function warningsOf(file, problems) {
  const lost = problems.filter(({ details }) => details.text !== undefined);
  const kept = problems.filter(({ details }) => details.text === undefined);
  const describe = (errors, start) => [
    ...errors.slice(0, MOST_WARNINGS).map((error) => `${start} ${file}: ${inOurWords(error)}`),
    ...(errors.length > MOST_WARNINGS ? [`  and ${errors.length - MOST_WARNINGS} more`] : []),
  ];
  return [...describe(lost, 'Skipped a part of'), ...describe(kept, 'Kept an odd part of')];
}

/** The cards of a file, and what its owner should know of it. */
export async function readBook(file, options) {
  const problems = [];
  const guesses = [];
  const onGuess = ({ encoding, confidence }) => {
    if (confidence < WEAK_GUESS)
      guesses.push(`Took ${file} for ${encoding}; --encoding gives another`);
  };
  try {
    const bytes = await readFile(pathOf(file));
    const cards = readContacts(bytes, {
      ...options,
      onGuess,
      onError: (error) => problems.push(error),
    });
    if (cards.length === 0) throw problems[0] ?? new Error('it has no cards');
    const ambiguous = problems.find(({ code }) => code === 'ERR_AMBIGUOUS_COLUMN');
    if (ambiguous) throw ambiguous;
    return { name: basename(file), cards, warnings: [...guesses, ...warningsOf(file, problems)] };
  } catch (cause) {
    throw new Error(`Cannot read ${file}: ${REASONS[cause.code] ?? inOurWords(cause)}`, { cause });
  }
}

/** Refuses an output that is one of the inputs, by whatever link or spelling. */
export async function checkOutput(output, inputs) {
  const identityOf = (file) =>
    stat(pathOf(file), { bigint: true }).then(
      ({ dev, ino }) => `${dev} ${ino}`,
      () => pathOf(file),
    );
  const [own, ...others] = await Promise.all([output, ...inputs].map(identityOf));
  if (others.includes(own)) throw new Error(`Cannot write ${output}: it is one of the inputs`);
}

export async function writeBook(file, text) {
  try {
    await writeTextFile(pathOf(file), text);
  } catch (cause) {
    const reason = { ...REASONS, ENOENT: 'no such folder' }[cause.cause?.code];
    throw new Error(`Cannot write ${file}: ${reason ?? inOurWords(cause)}`, { cause });
  }
}
