// Writes the table of sundrykit/random/user-agent from the weighted rows of the user-agents package.
import { readFileSync, writeFileSync } from 'node:fs';

// The data carries no date, so this is the day of its release: `npm view user-agents time`.
const RELEASE = { version: '2.1.198', date: '2026-09-29' };

const read = (file) =>
  readFileSync(new URL(`../../node_modules/user-agents/${file}`, import.meta.url), 'utf8');

const { version } = JSON.parse(read('package.json'));
if (version !== RELEASE.version) {
  throw new Error(
    `user-agents is at ${version}: update RELEASE in scripts/build/user-agent-table.mjs`,
  );
}

const shares = new Map();
for (const { deviceCategory, userAgent, weight } of JSON.parse(read('dist/user-agents.json'))) {
  const key = `${deviceCategory}\n${userAgent}`;
  shares.set(key, (shares.get(key) ?? 0) + weight);
}

// Sorted, so that like strings lie together and compress well. Frequencies are per million visits.
const table = {};
for (const key of [...shares.keys()].sort()) {
  const [device, userAgent] = key.split('\n');
  (table[device] ??= {})[userAgent] = Math.max(1, Math.round(shares.get(key) * 1e6));
}

writeFileSync(
  new URL('../../src/random/user-agent/table.generated.ts', import.meta.url),
  `// Written by scripts/build/user-agent-table.mjs.
import type { UserAgentTable } from './read-table.js';

/** The day on which the data of the built-in table was published, as YYYY-MM-DD. */
export const userAgentTableDate: string = '${RELEASE.date}';

/*! Data from user-agents ${version}, https://github.com/intoli/user-agents

${read('LICENSE').trim()}
*/
export const builtInTable: UserAgentTable = ${JSON.stringify(table, null, 2)};
`,
);
