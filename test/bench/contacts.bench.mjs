import { createRng } from '../../dist/esm/core/index.js';
import { findDuplicateContacts } from '../../dist/esm/data/contacts/index.js';
import { madeUpBook, scorePairs, UNSEEN_MIX } from '../data/contacts/made-up-book.mjs';
import { medianTimes } from './compare.mjs';

// The matching was never adjusted to this mix or this seed. Keep it so: work on WORKING_MIX.
const SEED = 'unseen 7319';
const times = [];

for (const size of [20_000, 200_000]) {
  const { cards, personOf } = madeUpBook(size, { mix: UNSEEN_MIX, rng: createRng(SEED) });
  let groups;
  const find = async () =>
    (groups = await findDuplicateContacts(cards, { region: UNSEEN_MIX.region }));
  const isSmall = times.length === 0;
  times.push(...(await medianTimes([find], { runs: isSmall ? 7 : 3, warmups: isSmall ? 1 : 0 })));
  const show = (chosen) => {
    const { precision, recall } = scorePairs(chosen, personOf);
    return `precision ${precision.toFixed(3)}, recall ${recall.toFixed(3)}`;
  };
  const sure = groups.filter(({ certainty }) => certainty === 'sure');
  const seconds = (times.at(-1) / 1000).toFixed(2);
  console.log(
    `  ${size} cards in ${seconds} s. Sure: ${show(sure)}. With possible: ${show(groups)}`,
  );
}
console.log(`  Ten times the cards take ${(times[1] / times[0]).toFixed(1)} times as long`);
