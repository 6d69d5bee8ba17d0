// Reads the parts of the public surface that no API report shows, from a built checkout.
import { readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';

/** The names that each entry exports at run time. */
export function exportedNames(root) {
  const require = createRequire(join(root, 'package.json'));
  const subpaths = Object.keys(require('./package.json').exports);
  const namesOf = (subpath) => Object.keys(require(`sundrykit${subpath.slice(1)}`)).sort();
  return Object.fromEntries(
    subpaths.map((subpath) => [subpath, subpath.endsWith('.json') ? [] : namesOf(subpath)]),
  );
}

/** Every error code that the source spells out. */
export function errorCodes(root) {
  const files = readdirSync(join(root, 'src'), { recursive: true }).filter((file) =>
    file.endsWith('.ts'),
  );
  const source = files.map((file) => readFileSync(join(root, 'src', file), 'utf8')).join('\n');
  // The HTTP API's refusals get their prefix when they are raised.
  const spelt = source.matchAll(/(?:\bERR_|refusal\(\s*\d+,\s*')([A-Z\d_]*[A-Z\d])\b/g);
  const codes = Array.from(spelt, ([, name]) => `ERR_${name}`);
  return [...new Set(codes)].sort();
}

function pathsIn(namespace, prefix) {
  return Object.entries(namespace).flatMap(([name, value]) => {
    const path = `${prefix}.${name}`;
    const holdsFunctions =
      typeof value === 'object' && Object.values(value).some((item) => typeof item === 'function');
    return holdsFunctions ? [path, ...pathsIn(value, path)] : [path];
  });
}

/** The paths under the global, such as `Sundrykit.random.pick`, once a page has run these files. */
export function scriptGlobals(root, files) {
  const page = { TextDecoder, TextEncoder, URL, crypto };
  for (const file of files) runInNewContext(readFileSync(join(root, 'dist', file), 'utf8'), page);
  return pathsIn(page.Sundrykit, 'Sundrykit').sort();
}
