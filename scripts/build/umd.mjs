// Rollup configurations for the script-tag files.
import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { minify } from 'terser';
import { entries } from '../entries.mjs';
import { compiledEntry, compiledModules, moduleName } from './compiled.mjs';
import { shipLicences } from './licences.mjs';

const GLOBAL = 'Sundrykit';
const MAIN_ID = 'sundrykit';
const ENTRY_ID = '\0entry';

const mainEntries = entries.filter(({ umd }) => umd === 'main');
const [core, ...namespaces] = mainEntries;
const quoted = (folder) => JSON.stringify(compiledEntry(folder));

function virtualEntry(code) {
  return {
    name: 'virtual-entry',
    resolveId: (id) => (id === ENTRY_ID ? id : null),
    load: (id) => (id === ENTRY_ID ? code : null),
  };
}

/** Marks the import of a module's own code, from the stand-in that takes its place. */
const OWN = '?own';

/** Reads from the global every module that the entries which a page has loaded expose whole. */
function reuseLoaded(loadedEntries) {
  const pathOf = new Map();
  return {
    name: 'reuse-loaded',
    async buildStart() {
      for (const { folder, globalPath } of loadedEntries) {
        const namespace = await import(pathToFileURL(compiledEntry(folder)));
        for (const [name, value] of Object.entries(namespace)) {
          const isNew = Object(value) === value && !pathOf.has(value);
          if (isNew) pathOf.set(value, [...globalPath, name].join('.'));
        }
        for (const [name, value] of Object.entries(namespace.portableMath ?? {})) {
          pathOf.set(value, `portableMath.${name}`);
        }
      }
    },
    async load(id) {
      if (!moduleName(id)) return null;
      if (id.endsWith(OWN)) return readFileSync(id.slice(0, -OWN.length), 'utf8');
      const exported = Object.entries(await import(pathToFileURL(id)));
      const exposed = exported.filter(([, value]) => pathOf.has(value));
      const isWhole = exposed.length === exported.length;
      // The maths has no state, so it can be taken in part.
      if (exposed.length === 0 || !(isWhole || moduleName(id).startsWith('core/math/')))
        return null;
      return [
        `import main from '${MAIN_ID}';`,
        ...exposed.map(([name, v]) => `export const ${name} = main.${pathOf.get(v)};`),
        isWhole ? '' : `export * from ${JSON.stringify(id + OWN)};`,
      ].join('\n');
    },
  };
}

/** A page that names no charset reads its scripts as windows-1252, which would garble our tables. */
const toAscii = (code) =>
  code.replace(
    /[\u0080-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

const withMinifiedTwin = {
  name: 'with-minified-twin',
  renderChunk: toAscii,
  async writeBundle({ file }, bundle) {
    const [{ code }] = Object.values(bundle);
    const minified = await minify(code, { ecma: 2020 });
    writeFileSync(file.replace(/js$/, 'min.js'), toAscii(minified.code));
  },
};

function bundle({ file, name, code, plugins = [] }) {
  return {
    input: ENTRY_ID,
    external: [MAIN_ID],
    plugins: [
      virtualEntry(code),
      ...plugins,
      compiledModules({ browser: true }),
      nodeResolve({ browser: true }),
      commonjs(),
      shipLicences(),
      withMinifiedTwin,
    ],
    output: {
      file: `dist/${file}.umd.js`,
      format: 'umd',
      name,
      // Other files attach themselves to these namespaces, which must therefore stay open.
      freeze: false,
      inlineDynamicImports: true,
      globals: { [MAIN_ID]: GLOBAL },
      generatedCode: { preset: 'es2015', symbols: false },
    },
  };
}

// A page that adds the form's script tag wants its element. A worker or Node has nowhere to put it.
const ON_LOAD = {
  'data/form': `import { defineSundryForm } from ${quoted('data/form')};
    if (globalThis.customElements) defineSundryForm();`,
};

/** The file of one entry, for a page that has loaded some others. */
function fileOf({ folder, name, globalPath }, loadedEntries) {
  return bundle({
    file: `sundrykit.${name}`,
    name: [GLOBAL, ...globalPath].join('.'),
    code: `export * from ${quoted(folder)};${ON_LOAD[folder] ?? ''}`,
    plugins: [reuseLoaded(loadedEntries)],
  });
}

const mainCode = [
  `export * from ${quoted(core.folder)};`,
  ...namespaces.map(({ folder }) => `export * as ${folder} from ${quoted(folder)};`),
];

export const umdConfigs = [
  bundle({ file: 'sundrykit', name: GLOBAL, code: mainCode.join('\n') }),
  fileOf(core, []),
  ...namespaces.map((entry) => fileOf(entry, [core])),
  ...entries.filter(({ umd }) => umd === 'addon').map((entry) => fileOf(entry, mainEntries)),
];
