// For the tests and the benchmark: the lists of names in ../shared, and scores against their labels.

/** The rows of a CSV file after its header. */
export function csvRows(text) {
  const rows = [[]];
  for (const [, quoted, bare, end] of text.matchAll(
    /(?:"((?:[^"]|"")*)"|([^,\r\n]*))(,|\r?\n|$)/g,
  )) {
    rows.at(-1).push(quoted?.replaceAll('""', '"') ?? bare);
    if (end !== ',') rows.push([]);
  }
  return rows.slice(1).filter((row) => row.length > 1);
}

/** The label of each distinct name. A name with several labels keeps that of its first row. */
export function labelsByName(text, { name, label }) {
  const labels = new Map();
  for (const row of csvRows(text)) if (!labels.has(row[name])) labels.set(row[name], row[label]);
  return labels;
}

function equalPairs(labels) {
  const seen = new Map();
  let pairs = 0;
  for (const label of labels) {
    pairs += seen.get(label) ?? 0;
    seen.set(label, (seen.get(label) ?? 0) + 1);
  }
  return pairs;
}

export function pairwiseF1(clusters, labels) {
  const groups = clusters.map(({ bucket }) => Object.keys(bucket).map((name) => labels.get(name)));
  const right = groups.reduce((sum, group) => sum + equalPairs(group), 0);
  const proposed = groups.reduce((sum, { length }) => sum + (length * (length - 1)) / 2, 0);
  return (2 * right) / (proposed + equalPairs(labels.values()));
}

export const LABELLED = [
  { file: 'patstat_companies.csv', name: 2, label: 1, target: 0.72 },
  { file: 'chicago_sites_true_ids.csv', name: 1, label: 0, target: 0.56 },
];
