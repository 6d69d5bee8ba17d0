import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { root } from '../support/processes.js';

const eslint = new ESLint({ cwd: root });

test.each([
  ['src/core/values/record.ts', "export * from '../../text/index.js';", 'text is not below core'],
  ['src/db/index.ts', "export * from '../data/index.js';", 'data is not below db'],
  [
    'src/network/index.ts',
    "export * from '../overpass/index.js';",
    'overpass is not below network',
  ],
  ['src/nano/index.ts', "export * from '../names/index.js';", 'names is not below nano'],
  ['src/cluster/index.ts', "export * from '../discord/index.js';", 'discord is not below cluster'],
  ['src/core/values/record.ts', "export * from '../index.js';", 'closes a cycle'],
  ['src/stats/index.ts', "export * from 'saxes';", 'may import no package'],
  ['src/stats/index.ts', 'export const x = Math.log(3);', 'differs between engines'],
  ['src/stats/index.ts', 'export const x = 3 ** 0.5;', 'differs between engines'],
  ['src/stats/index.ts', 'export const x = {} instanceof Map;', 'fails across realms'],
])('in %s the linter refuses %s', async (filePath, code, reason) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.map(({ message }) => message)).toEqual([expect.stringContaining(reason)]);
});
