/* global byId, element, counted, complaint */
const GROUPS_AT_ONCE = 30;
const MOST_PROBLEMS = 10;

/** The dropped files, their cards, the groups among those, and the groups that are to be merged. */
const book = { files: [], cards: [], sources: [], groups: [], accepted: new Set() };
let search;

const regionOption = () => ({ region: byId('region').value.trim() || undefined });

function readFiles() {
  const dateOrder = byId('date-order').value || undefined;
  const problems = [];
  const lists = book.files.map(({ name, bytes }) => {
    const onError = ({ message }) => problems.push(`${name}: ${message}`);
    return window.Sundrykit.data.contacts.readContacts(bytes, { dateOrder, onError });
  });
  book.cards = lists.flat();
  book.sources = lists.flatMap((cards, i) => cards.map(() => book.files[i].name));
  const more = problems.length - MOST_PROBLEMS;
  if (more > 0) problems.splice(MOST_PROBLEMS, more, `And ${counted(more, 'more problem')}.`);
  byId('book-problems').replaceChildren(...problems.map(complaint));
}

/** The indexes of each person's cards, as the choices stand. */
function people() {
  const sets = book.cards.map((_, index) => [index]);
  // A possible group comes after the sure ones that it holds, and takes their place.
  for (const group of book.groups.filter((each) => book.accepted.has(each))) {
    for (const index of group.indexes) sets[index] = group.indexes;
  }
  return [...new Set(sets)];
}

function showSummary() {
  const open = book.groups.filter((group) => !book.accepted.has(group)).length;
  byId('summary').textContent =
    `${counted(book.cards.length, 'card')} will be ${counted(people().length, 'contact')}. ` +
    `${counted(book.accepted.size, 'group')} merged, ${open} kept apart.`;
}

/** Merging a group merges those inside it, and splitting one splits the one around it. */
function choose(group, isMerged) {
  const overlaps = (other) => other.indexes.some((index) => group.indexes.includes(index));
  const follows = isMerged ? 'sure' : 'possible';
  const others = book.groups.filter((other) => other.certainty === follows && overlaps(other));
  for (const each of [group, ...others]) book.accepted[isMerged ? 'add' : 'delete'](each);
  for (const input of byId('groups').querySelectorAll('input')) {
    input.checked = book.accepted.has(book.groups[input.name]) === (input.value === 'merge');
  }
  showSummary();
}

function groupView(group) {
  const name = book.groups.indexOf(group);
  const choice = (value, words) => {
    const checked = book.accepted.has(group) === (value === 'merge');
    const input = Object.assign(element('input'), { type: 'radio', name, value, checked });
    input.addEventListener('change', () => choose(group, value === 'merge'));
    return element('label', input, ` ${words}`);
  };
  const cardView = (index) => {
    const { formattedName, phones = [], emails = [] } = book.cards[index];
    const details = [...[...phones, ...emails].map(({ value }) => value), book.sources[index]];
    return element(
      'li',
      element('b', formattedName || '(no name)'),
      element('small', details.join(' · ')),
    );
  };
  const view = element(
    'fieldset',
    element('legend', group.certainty === 'sure' ? 'One person' : 'Possibly one person'),
    element('ul', ...group.indexes.map(cardView)),
    element('p', group.reasons.map((reason) => reason.replace(/\.?$/, '.')).join(' ')),
    element('div', choice('merge', 'Merge'), choice('split', 'Keep apart')),
  );
  view.className = group.certainty;
  return view;
}

/** Those that need a decision come first. */
function showMoreGroups() {
  const ordered = ['possible', 'sure'].flatMap((wanted) =>
    book.groups.filter(({ certainty }) => certainty === wanted),
  );
  const shown = byId('groups').childElementCount;
  byId('groups').append(...ordered.slice(shown, shown + GROUPS_AT_ONCE).map(groupView));
  byId('more').hidden = shown + GROUPS_AT_ONCE >= ordered.length;
}

async function findGroups() {
  search?.abort();
  const { signal } = (search = new AbortController());
  const onProgress = ({ done, total }) =>
    Object.assign(byId('progress'), { max: total, value: done });
  byId('groups').replaceChildren();
  byId('summary').textContent = '';
  byId('download').disabled = byId('more').hidden = true;
  byId('progress').hidden = false;
  try {
    readFiles();
    const options = { ...regionOption(), signal, onProgress };
    book.groups = await window.Sundrykit.data.contacts.findDuplicateContacts(book.cards, options);
    book.accepted = new Set(book.groups.filter(({ certainty }) => certainty === 'sure'));
    byId('download').disabled = false;
    showMoreGroups();
    showSummary();
  } catch (error) {
    if (signal.aborted) return;
    byId('book-problems').append(complaint(error.message));
  }
  byId('progress').hidden = true;
}

function download() {
  const { formatVCard, contacts } = window.Sundrykit.data;
  const version = book.cards.every((card) => card.version === '4.0') ? '4.0' : '3.0';
  const merged = people().map((indexes) => {
    const cards = indexes.map((index) => ({ ...book.cards[index], version }));
    return cards.length === 1 ? cards[0] : contacts.mergeContacts(cards, regionOption());
  });
  const file = new Blob([formatVCard(merged, { wrapOddLines: true })], { type: 'text/vcard' });
  const link = Object.assign(element('a'), {
    href: URL.createObjectURL(file),
    download: 'clean.vcf',
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Shows the duplicates in some files, each a `name` and its `bytes`. */
// eslint-disable-next-line no-unused-vars -- playground.js calls it
function showBooks(files) {
  book.files = files;
  byId('book').hidden = files.length === 0;
  if (files.length === 0) return;
  findGroups();
  byId('book').scrollIntoView({ block: 'nearest' });
}

for (const id of ['region', 'date-order']) byId(id).addEventListener('change', findGroups);
byId('more').addEventListener('click', showMoreGroups);
byId('download').addEventListener('click', download);
