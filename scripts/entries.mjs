// The entry points, read from package.json's `exports`, for the build, the API reports and tests.
import { readFileSync } from 'node:fs';

export const manifest = JSON.parse(
  readFileSync(new URL('../package.json', import.meta.url), 'utf8'),
);

const SERVER_ONLY = [
  'db',
  'db/workflow',
  'network/cluster',
  'network/discord',
  'network/nano',
  'network/server',
  'promise/swf',
  'promise/workflow',
  'system/addon',
  'text/files',
];

const camelCase = (name) => name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());

/**
 * `folder` is the entry's folder under src and dist/esm, which need not be its import path. `umd` is
 * 'main' for a part of the main bundle, 'addon' for a file of its own, and undefined for an entry
 * that needs a server. `globalPath` leads from the UMD global to the entry's names.
 */
export const entries = Object.entries(manifest.exports)
  .filter(([subpath]) => !subpath.endsWith('.json'))
  .map(([subpath, targets]) => {
    const path = subpath === '.' ? 'core' : subpath.slice(2);
    const bundle = path.includes('/') ? 'addon' : 'main';
    return {
      specifier: manifest.name + subpath.slice(1),
      folder: targets.import.slice('./dist/esm/'.length, -'/index.js'.length),
      name: path.replaceAll('/', '-'),
      globalPath: path === 'core' ? [] : path.split('/').map(camelCase),
      umd: SERVER_ONLY.includes(path) ? undefined : bundle,
    };
  });
