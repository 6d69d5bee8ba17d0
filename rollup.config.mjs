import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import typescript from '@rollup/plugin-typescript';
import { entries } from './scripts/entries.mjs';
import { umdConfigs } from './scripts/umd.mjs';

/** Starts from an empty dist, and gives the CommonJS tree its own declarations and no command. */
const layOutDist = {
  name: 'lay-out-dist',
  buildStart: () => rmSync('dist', { recursive: true, force: true }),
  closeBundle(error) {
    if (error) return;
    cpSync('dist/esm', 'dist/cjs', { recursive: true, filter: (file) => !file.endsWith('.js') });
    rmSync('dist/cjs/cli', { recursive: true });
    writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
  },
};

// One output file per source file, so that a user's bundler can drop what is not imported.
const moduleTree = (format) => ({
  format,
  dir: 'dist',
  entryFileNames: `${format}/[name].js`,
  preserveModules: true,
  preserveModulesRoot: 'src',
  interop: 'auto',
  generatedCode: 'es2015',
});

export default [
  {
    input: [
      ...entries.map(({ folder }) => `src/${folder}/index.ts`),
      'src/cli/main.ts',
      'src/cluster/reaper-main.ts',
    ],
    external: (id) => !/^(\.|src\/)/.test(id) && !isAbsolute(id),
    plugins: [
      typescript({
        outDir: 'dist',
        declaration: true,
        declarationDir: 'dist/esm',
        noEmitOnError: true,
      }),
      layOutDist,
    ],
    output: [moduleTree('esm'), moduleTree('cjs')],
  },
  ...umdConfigs,
];
