// tsc's output, from which every shipped file is made. It lies as deep as dist/esm does, so the
// paths in its maps hold there too.
import { readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { manifest } from '../entries.mjs';

export const COMPILED = resolve('.cache/compiled');

export const compiledEntry = (folder) => resolve(COMPILED, folder, 'index.js');

/** A module's path under src without its ending, or undefined for a library's module. */
export function moduleName(id) {
  if (!id.startsWith(COMPILED)) return undefined;
  return relative(COMPILED, id).replaceAll(sep, '/').replace(/\.js$/, '');
}

/** Gives Rollup the modules with their maps. For a browser it obeys `browser` in package.json. */
export function compiledModules({ browser = false } = {}) {
  return {
    name: 'compiled-modules',
    resolveId(specifier, importer) {
      const id =
        importer && specifier.startsWith('.') ? resolve(dirname(importer), specifier) : specifier;
      const name = moduleName(id);
      return name ? { id, moduleSideEffects: name === 'promise/global/index' } : null;
    },
    load(id) {
      if (!moduleName(id)) return null;
      if (browser && manifest.browser[`./dist/esm/${moduleName(id)}.js`] === false) {
        return 'export default {};';
      }
      return { code: readFileSync(id, 'utf8'), map: readFileSync(`${id}.map`, 'utf8') };
    },
  };
}
