// The time of a first import, each in a new process, and the gzipped size of what a page loads.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

const RUNS = 21;
const built = (path) => new URL(`../../dist/${path}`, import.meta.url);

function importTime(url) {
  const code = `const start = performance.now();
    await import(${JSON.stringify(url)});
    console.log(performance.now() - start);`;
  const once = () => Number(execFileSync(process.execPath, ['--input-type=module', '-e', code]));
  return Array.from({ length: RUNS }, once).sort((a, b) => a - b)[RUNS >> 1];
}

for (const name of ['random', 'stats', 'promise']) {
  console.log(`  import of ${name}: ${importTime(built(`esm/${name}/index.js`)).toFixed(1)} ms`);
}
const peer = import.meta.resolve('pure-rand/generator/xoroshiro128plus');
console.log(`  import of pure-rand's generator: ${importTime(peer).toFixed(1)} ms`);

for (const name of ['sundrykit', 'sundrykit.core', 'sundrykit.random']) {
  const size = gzipSync(readFileSync(built(`${name}.umd.min.js`))).length;
  console.log(`  ${name}.umd.min.js: ${(size / 1000).toFixed(1)} KB gzipped`);
}
