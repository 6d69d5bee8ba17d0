// Checks documents beside libxml2-wasm. Each job runs in a process of its own, since one is about a
// cold start and the other about memory.
import { deepStrictEqual, ok } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { compileXsd, createXsdForm, parseXsd } from '../../dist/esm/data/xsd/index.js';
import { medianTimes } from './compare.mjs';

const shared = fileURLToPath(new URL('../../../shared/data/', import.meta.url));
const job = fileURLToPath(new URL('xsd-job.mjs', import.meta.url));
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const iso = (message, name) => join(shared, 'iso20022', message, name);

function race(name, jobs, files, runs) {
  const results = jobs.map(() => []);
  for (let run = 0; run < runs; run++) {
    for (const [i, each] of jobs.entries())
      results[i].push(JSON.parse(execFileSync(process.execPath, [job, each, ...files])));
  }
  for (const { isValid } of results.flat()) ok(isValid);
  const [ours, theirs] = results.map((all) => ({
    ms: median(all.map(({ ms }) => ms)),
    megabytes: Math.max(...all.map(({ megabytes }) => megabytes)),
  }));
  const show = ({ ms, megabytes }) => `${ms.toFixed(0)} ms and ${megabytes.toFixed(0)} MB`;
  const ratio = theirs.ms / ours.ms;
  const verdict = `target 1x ${ratio >= 1 ? 'met' : 'MISSED'}`;
  console.log(
    `  ${name}: ${ratio.toFixed(2)}x libxml2-wasm (${show(ours)} against ${show(theirs)}), ${verdict}`,
  );
}

function statement(folder) {
  const sample = readFileSync(iso('camt.053.001.02', 'goldman-sachs-us.xml'), 'utf8');
  const xml = sample.replace(/<Ntry>.*<\/Ntry>/s, (entries) =>
    entries.repeat(Math.ceil(20e6 / entries.length)),
  );
  writeFileSync(join(folder, 'statement.xml'), xml);
  const files = [iso('camt.053.001.02', 'camt.053.001.02.xsd'), join(folder, 'statement.xml')];
  race('Streaming a statement of 20 MB', ['stream', 'libxml2'], files, 5);
}

function invoice(folder) {
  const { files, groups } = JSON.parse(gunzipSync(readFileSync(join(shared, 'xsd/real.json.gz'))));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content, 'base64');
  }
  const { schema, instances } = groups.find(({ name }) => name.startsWith('UBL'));
  const paths = [schema, instances[0].file].map((path) => join(folder, path));
  race('One UBL invoice from cold', ['whole', 'libxml2'], paths, 11);
}

/** Loading and validating must grow in proportion to the number of transactions. */
async function growth() {
  const read = (name) => readFileSync(iso('pacs.008.001.08', name), 'utf8');
  const schema = parseXsd(read('pacs.008.001.08.xsd'));
  const sample = read('fedwire-scenario1_step1.xml');
  deepStrictEqual(compileXsd(schema).validate(sample), []);
  const loadAndValidate = (count) => {
    const bytes = Buffer.from(
      sample.replace(/<CdtTrfTxInf>.*<\/CdtTrfTxInf>/s, (item) => item.repeat(count)),
    );
    return () => {
      const form = createXsdForm(schema);
      form.loadXml(bytes);
      ok(form.isValid());
    };
  };
  // Each size runs by itself, so that neither pays for the other's garbage.
  const [small] = await medianTimes([loadAndValidate(1000)], { runs: 11, warmups: 2 });
  const [large] = await medianTimes([loadAndValidate(10_000)], { runs: 5, warmups: 1 });
  const ratio = large / small;
  const times = `${large.toFixed(0)} ms against ${small.toFixed(0)} ms`;
  console.log(
    `  10,000 transactions in a form against 1,000: ${ratio.toFixed(2)}x (${times}), target at most 12x ${ratio <= 12 ? 'met' : 'MISSED'}`,
  );
}

if (existsSync(shared)) {
  const folder = mkdtempSync(join(tmpdir(), 'xsd-bench-'));
  try {
    for (const each of [statement, invoice, growth]) {
      if (each.name.includes(process.env.BENCH_CASE ?? '')) await each(folder);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
} else console.log('  Skipped, because ../shared is absent');
