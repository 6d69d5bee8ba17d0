import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { entries } from './scripts/entries.mjs';
import { quickTests } from './test/support/quick-tests.mjs';

export default defineConfig(({ mode }) => ({
  resolve: {
    // Tests import the public subpaths and get the source; test/package covers the built files.
    alias: entries.map(({ specifier, folder }) => ({
      find: new RegExp(`^${specifier}$`),
      replacement: fileURLToPath(new URL(`src/${folder}/index.ts`, import.meta.url)),
    })),
  },
  test: {
    include: mode === 'quick' ? quickTests() : ['test/**/*.test.ts'],
    globalSetup: mode === 'quick' ? [] : ['test/support/global-setup.ts'],
    setupFiles: ['test/support/setup.ts'],
    // Generous, because they only catch hangs: no test measures speed.
    testTimeout: 120_000,
    hookTimeout: 600_000,
    maxWorkers: '100%',
  },
}));
