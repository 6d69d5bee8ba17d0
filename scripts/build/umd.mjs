// Rollup configurations for the script-tag files, which are bundled from the finished dist/esm.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';
import { entries } from './entries.mjs';

const GLOBAL = 'Sundrykit';
const MAIN_ID = 'sundrykit';
const ENTRY_ID = '\0entry';

const mainEntries = entries.filter(({ umd }) => umd === 'main');
const builtFile = (folder) => resolve('dist/esm', folder, 'index.js');
const quoted = (folder) => JSON.stringify(builtFile(folder));

function virtualEntry(code) {
  return {
    name: 'virtual-entry',
    resolveId: (id) => (id === ENTRY_ID ? id : null),
    load: (id) => (id === ENTRY_ID ? code : null),
  };
}

/** In an add-on, reads from the global every module that the main bundle already exposes whole. */
function reuseMainBundle() {
  const pathOf = new Map();
  return {
    name: 'reuse-main-bundle',
    async buildStart() {
      for (const { folder } of mainEntries) {
        const prefix = folder === 'core' ? '' : `${folder}.`;
        const namespace = await import(pathToFileURL(builtFile(folder)));
        for (const [name, value] of Object.entries(namespace)) {
          if (Object(value) === value) pathOf.set(value, prefix + name);
        }
      }
    },
    async load(id) {
      if (!id.startsWith(resolve('dist/esm'))) return null;
      const exported = Object.entries(await import(pathToFileURL(id)));
      if (exported.length === 0 || !exported.every(([, value]) => pathOf.has(value))) return null;
      const lines = exported.map(([name, v]) => `export const ${name} = main.${pathOf.get(v)};`);
      return [`import main from '${MAIN_ID}';`, ...lines].join('\n');
    },
  };
}

// The user-agent table is generated from this package's data, so no bundle imports it.
const bundledPackages = new Set([resolve('node_modules/user-agents')]);

/** Writes the licence of every library that went into a bundle. */
function shipLicences() {
  return {
    name: 'ship-licences',
    writeBundle() {
      for (const id of this.getModuleIds()) {
        const match = /^(?!\0).*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll(sep, '/'));
        if (match) bundledPackages.add(match[0]);
      }
      const notices = [...bundledPackages].sort().map((folder) => {
        const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json')));
        const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
        const text = file ? readFileSync(join(folder, file), 'utf8') : '';
        return `${name} ${version} (${license})\n\n${text}`;
      });
      writeFileSync('dist/THIRD-PARTY-LICENSES.txt', notices.join(`\n${'-'.repeat(72)}\n\n`));
    },
  };
}

/** A page that names no charset reads its scripts as windows-1252, which would garble our tables. */
const asciiOnly = {
  name: 'ascii-only',
  renderChunk: (code) =>
    code.replace(
      /[\u0080-\uffff]/g,
      (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
    ),
};

function bundle({ file, name, code, plugins = [] }) {
  const output = {
    format: 'umd',
    name,
    // Add-ons attach themselves to the main bundle's namespaces, which must therefore stay open.
    freeze: false,
    inlineDynamicImports: true,
    globals: { [MAIN_ID]: GLOBAL },
    generatedCode: { preset: 'es2015', symbols: false },
  };
  return {
    input: ENTRY_ID,
    external: [MAIN_ID],
    plugins: [
      virtualEntry(code),
      ...plugins,
      nodeResolve({ browser: true }),
      commonjs(),
      shipLicences(),
    ],
    output: [
      { ...output, file: `dist/${file}.umd.js`, plugins: [asciiOnly] },
      { ...output, file: `dist/${file}.umd.min.js`, plugins: [terser({ ecma: 2020 }), asciiOnly] },
    ],
  };
}

const mainCode = mainEntries.map(({ folder }) =>
  folder === 'core'
    ? `export * from ${quoted(folder)};`
    : `export * as ${folder} from ${quoted(folder)};`,
);

// A page that adds the form's script tag wants its element. A worker or Node has nowhere to put it.
const ON_LOAD = {
  'data/form': `import { defineSundryForm } from ${quoted('data/form')};
    if (globalThis.customElements) defineSundryForm();`,
};

export const umdConfigs = [
  bundle({ file: 'sundrykit', name: GLOBAL, code: mainCode.join('\n') }),
  ...entries
    .filter(({ umd }) => umd === 'addon')
    .map(({ folder, name, globalPath }) =>
      bundle({
        file: `sundrykit.${name}`,
        name: [GLOBAL, ...globalPath].join('.'),
        code: `export * from ${quoted(folder)};${ON_LOAD[folder] ?? ''}`,
        plugins: [reuseMainBundle()],
      }),
    ),
];
