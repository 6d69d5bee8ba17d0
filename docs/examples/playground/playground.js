/* global byId, element, counted, complaint, showBooks */
byId('unbuilt').hidden = 'Sundrykit' in window;

const { random, stats, text, data } = window.Sundrykit;
const MOST_ROWS = 200;

function drawPlots() {
  const rng = random.createRng(byId('seed').value);
  const draws = (name, options) =>
    Array.from({ length: 500 }, random[name]({ ...options, rng: rng.fork(name) }));
  const smoothed = (values, options) => [stats.histogram(values), stats.kde(values, options)];
  const counts = draws('poisson', { rate: 4 });
  const edges = Array.from({ length: stats.max(counts) + 2 }, (_, count) => count - 0.5);
  const charts = {
    'Normal, mean 170, sd 8': smoothed(draws('normal', { mean: 170, sd: 8 })),
    'Gamma, shape 2, scale 3': smoothed(draws('gamma', { shape: 2, scale: 3 }), {
      bounds: [0, Infinity],
    }),
    'Poisson, rate 4': stats.histogram(counts, { bins: edges }),
  };
  byId('plots').innerHTML = Object.entries(charts)
    .map(([title, series]) => stats.plotSvg(series, { title, width: 340, height: 220 }))
    .join('');
}

let clustering;

async function showClusters() {
  clustering?.abort();
  const { signal } = (clustering = new AbortController());
  const names = byId('names')
    .value.split('\n')
    .map((name) => name.trim())
    .filter(Boolean);
  const onProgress = ({ done, total }) => (byId('clusters').textContent = `${done} of ${total}…`);
  try {
    const clusters = await text[byId('method').value](names, { signal, onProgress });
    const items = clusters.slice(0, MOST_ROWS).map(({ name, bucket }) => {
      const others = Object.keys(bucket).filter((member) => member !== name);
      return element('li', element('b', name), element('small', others.join(' · ')));
    });
    byId('clusters').replaceChildren(
      items.length > 0 ? element('ul', ...items) : element('p', 'No two names are alike.'),
    );
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}

function contactTable(cards) {
  const row = (cell, values) => element('tr', ...values.map((value = '') => element(cell, value)));
  const rows = cards
    .slice(0, MOST_ROWS)
    .map(({ formattedName, phones, emails }) =>
      row('td', [formattedName, phones?.[0]?.value, emails?.[0]?.value]),
    );
  return element(
    'details',
    element('summary', counted(cards.length, 'contact')),
    element('table', row('th', ['Name', 'Phone', 'Email']), ...rows),
  );
}

function contactsIn(bytes) {
  try {
    return data.contacts.readContacts(bytes, { onError: () => {} });
  } catch (error) {
    if (error.code === 'ERR_INVALID_CONTACTS') return [];
    throw error;
  }
}

/** What to show of a file, and whether it is an address book. */
async function describe(file) {
  try {
    const bytes = await file.arrayBuffer();
    const { encoding, bom, confidence } = text.detectEncoding(bytes);
    const how = bom ? 'by its byte-order mark' : `with ${Math.round(confidence * 100)}% confidence`;
    const cards = contactsIn(bytes);
    const isBook = cards.length > 0;
    const nodes = [
      element('p', `${file.name} is `, element('b', encoding), `, ${how}.`),
      isBook ? contactTable(cards) : element('pre', text.decodeText(bytes).text.slice(0, 2000)),
    ];
    return { name: file.name, bytes, isBook, nodes };
  } catch (error) {
    return { nodes: [complaint(`${file.name}: ${error.message}`)] };
  }
}

async function showFiles(files) {
  if (files.length === 0) return;
  const described = await Promise.all([...files].map(describe));
  byId('content').replaceChildren(...described.flatMap(({ nodes }) => nodes));
  showBooks(described.filter(({ isBook }) => isBook));
}

byId('seed').addEventListener('input', drawPlots);
for (const id of ['names', 'method']) byId(id).addEventListener('input', showClusters);
byId('file').addEventListener('change', ({ target }) => showFiles(target.files));
for (const type of ['dragover', 'dragleave', 'drop']) {
  // Anywhere on the page, so that a near miss does not open the file in its place.
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    byId('drop').classList.toggle('over', type === 'dragover');
    if (type === 'drop') showFiles(event.dataTransfer.files);
  });
}
drawPlots();
showClusters();
