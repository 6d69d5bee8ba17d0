import { ok } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { distance } from 'fastest-levenshtein';
import Fuse from 'fuse.js';
import iconv from 'iconv-lite';
import { createRng, shuffle } from '../../dist/esm/random/index.js';
import * as text from '../../dist/esm/text/index.js';
import { printCalibration } from '../text/encoding/calibration.mjs';
import { PEOPLE } from '../text/encoding/people.mjs';
import { csvRows, LABELLED, labelsByName, pairwiseF1 } from '../text/names.mjs';
import { compare, medianTimes } from './compare.mjs';

const folder = new URL('../../../shared/data/names/', import.meta.url);
if (!existsSync(folder)) {
  console.log('  skipped, because ../shared is absent');
  process.exit();
}
const read = (file) => readFileSync(new URL(file, folder), 'utf8');
const counts = new Map();
for (const [name] of csvRows(read('world-cities.csv')))
  counts.set(name, (counts.get(name) ?? 0) + 1);
const names = [...counts.keys()];

/** Names of two words, as people have: one of 3,000 and one of 20,000, some far commoner than others. */
function manyNames(count) {
  const rng = createRng(1);
  const words = shuffle(
    names.filter((name) => /^\p{L}+$/u.test(name)),
    { rng },
  );
  const pick = (from, size) => words[from + Math.floor(size * rng.float() ** 2)];
  const made = new Set();
  while (made.size < count) made.add(`${pick(0, 3000)} ${pick(3000, 20_000)}`);
  return shuffle([...made], { rng });
}

const LARGE_JOBS = {
  clusterByDistance: { run: (list) => text.clusterByDistance(list, { radius: 2 }), runs: 3 },
  clusterSimilar: { run: (list) => text.clusterSimilar(list), runs: 1 },
};

async function measureGrowth(job) {
  const { run, runs } = LARGE_JOBS[job];
  const lists = [manyNames(30_000), manyNames(300_000)];
  await run(lists[0]);
  const jobs = lists.map((list) => () => run(list));
  const [tenth, all] = await medianTimes(jobs, { runs, warmups: 0 });
  const megabytes = Math.round(process.resourceUsage().maxRSS / 1024);
  const times = `${all.toFixed(0)} ms, ${(all / tenth).toFixed(1)} times a tenth's ${tenth.toFixed(0)} ms`;
  console.log(`  ${job}, 300,000 names: ${times}; peak ${megabytes} MB`);
}

function scoreDetection() {
  const { cases } = JSON.parse(
    gunzipSync(readFileSync(new URL('../messy/detection.json.gz', folder))),
  );
  const results = cases.map((each) => {
    const bytes = Buffer.from(each.bytes, 'base64');
    const isRight = text.decodeText(bytes).text === each.text;
    return { set: each.set, isRight, confidence: text.detectEncoding(bytes).confidence };
  });
  for (const name of new Set(results.map(({ set }) => set))) {
    const own = results.filter(({ set }) => set === name);
    const share = (100 * own.filter(({ isRight }) => isRight).length) / own.length;
    console.log(`  decodeText, ${name}: ${share.toFixed(1)}% of ${own.length} right`);
  }
  printCalibration(results);
}

async function compareDecoding() {
  const languages = {
    'windows-1252': 'fr',
    'windows-1251': 'ru',
    ibm850: 'de',
    shift_jis: 'ja',
    gbk: 'zh-hans',
    big5: 'zh-hant',
    'euc-kr': 'ko',
    'utf-16le': 'ru',
    'utf-16be': 'ru',
  };
  for (const [encoding, language] of Object.entries(languages)) {
    const isWide = encoding.startsWith('utf');
    const row = iconv.encode(`${PEOPLE[language]};2024-01-31;12.50\n`, encoding);
    for (const [size, calls] of [
      [2_000_000, 1],
      [2000, 1000],
    ]) {
      const bytes = Buffer.concat(Array(Math.ceil(size / row.length)).fill(row));
      const repeated = (decode) => () => {
        for (let i = 1; i < calls; i++) decode();
        return decode();
      };
      await compare(`decodeText, ${size / 1000} KB of ${encoding}`, {
        target: isWide ? 0.67 : 1,
        ours: repeated(() => text.decodeText(bytes, { encoding }).text),
        peers: isWide
          ? { TextDecoder: repeated(() => new TextDecoder(encoding).decode(bytes)) }
          : { 'iconv-lite': repeated(() => iconv.decode(bytes, encoding)) },
      });
    }
  }
}

/** Each query is a city's name in lower case, with a letter dropped, changed, added or swapped. */
async function compareSearch() {
  const rng = createRng(1);
  const queries = shuffle(
    names.filter((city) => city.length > 3),
    { rng },
  )
    .slice(0, 300)
    .map((city, i) => {
      const at = rng.int(0, city.length - 2);
      const [one, two] = city.slice(at);
      const stray = String.fromCharCode(rng.int(97, 122));
      const typo = [two, stray + two, stray + one + two, two + one][i % 4];
      return { city, query: (city.slice(0, at) + typo + city.slice(at + 2)).toLowerCase() };
    });
  const makers = {
    createSearch: () => text.createSearch(names),
    'Fuse.js': () => new Fuse(names, { ignoreDiacritics: true }),
  };
  const buildTimes = await medianTimes(Object.values(makers), { runs: 3, warmups: 0 });
  const times = Object.entries(makers).map(([name, make], i) => {
    const index = make();
    const start = performance.now();
    const found = queries.filter(({ city, query }) =>
      index.search(query, { limit: 5 }).some(({ item }) => item === city),
    );
    const time = (performance.now() - start) / queries.length;
    console.log(
      `  ${name}, ${names.length} names: made in ${buildTimes[i].toFixed(0)} ms, ${time.toFixed(2)} ms a query, ${found.length} of ${queries.length} in the first five`,
    );
    return time;
  });
  console.log(`  createSearch: ${(times[1] / times[0]).toFixed(1)}x Fuse.js, target 10x`);
}

async function compareClustering() {
  const require = createRequire(import.meta.url);
  const load = (path) => require(path).default ?? require(path);
  const clustring = require('clustring');
  const bucket = Object.fromEntries(counts);
  await compare('clusterByKey', {
    target: 2,
    ours: () => text.clusterByKey(bucket),
    peers: {
      clustring: () =>
        clustring.clusterByKey(bucket, load('clustring/key/fingerprint')()).cluster(),
    },
    // Ours folds more letters, so each of its clusters holds the peer's, and perhaps more.
    agree(ours, theirs) {
      const keyOf = new Map(
        ours.flatMap(({ key, bucket }) => Object.keys(bucket).map((name) => [name, key])),
      );
      for (const { name, bucket } of theirs) {
        ok(
          keyOf.has(name) &&
            Object.keys(bucket).every((each) => keyOf.get(each) === keyOf.get(name)),
          name,
        );
      }
    },
  });

  const first = Object.fromEntries([...counts].slice(0, 5000));
  await compare('clusterByDistance, radius 2, 5,000 names', {
    target: 10,
    runs: 3,
    warmups: 0,
    ours: () => text.clusterByDistance(first, { radius: 2 }),
    peers: {
      clustring: () =>
        clustring.clusterByKnn(first, load('clustring/knn/levenshtein')(2), 2).cluster(),
    },
  });
}

async function compareLevenshtein(title, texts, rounds) {
  await compare(title, {
    target: 1,
    ours() {
      let total = 0;
      for (let gap = 1; gap <= rounds; gap++) {
        for (let i = gap; i < texts.length; i++)
          total += text.levenshtein(texts[i - gap], texts[i]);
      }
      return total;
    },
    peers: {
      'fastest-levenshtein'() {
        let total = 0;
        for (let gap = 1; gap <= rounds; gap++) {
          for (let i = gap; i < texts.length; i++) total += distance(texts[i - gap], texts[i]);
        }
        return total;
      },
    },
  });
}

function scoreClustering() {
  return Promise.all(
    LABELLED.map(async ({ file, target, ...columns }) => {
      const labels = labelsByName(read(file), columns);
      const score = pairwiseF1(await text.clusterSimilar(labels.keys()), labels);
      console.log(
        `  clusterSimilar, ${file}: F1 ${score.toFixed(3)}, target ${target} ${score >= target ? 'met' : 'MISSED'}`,
      );
    }),
  );
}

const PARTS = {
  detection: scoreDetection,
  decoding: compareDecoding,
  search: compareSearch,
  clustering: compareClustering,
  async levenshtein() {
    await compareLevenshtein('levenshtein, names', names, 5);
    const lines = Array.from({ length: 1000 }, (_, i) =>
      names.slice(i * 20, i * 20 + 20).join(' '),
    );
    await compareLevenshtein('levenshtein, lines of 20 names', lines, 1);
  },
  clusterByDistance: () => measureGrowth('clusterByDistance'),
  clusterSimilar: () => measureGrowth('clusterSimilar'),
  quality: scoreClustering,
};

// Each part has a process of its own, so that its peak memory is its own.
const part = process.argv[2];
if (part in PARTS) await PARTS[part]();
else {
  for (const each of Object.keys(PARTS)) {
    execFileSync(process.execPath, [fileURLToPath(import.meta.url), each], { stdio: 'inherit' });
  }
}
