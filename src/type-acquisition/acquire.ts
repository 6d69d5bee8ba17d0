import { NpmModules } from './npm/modules.js';
import { Folder } from './npm/tree.js';
import { commentedRanges } from './pins.js';
import { isRemote, RemoteModules } from './remote/modules.js';
import type { Import, Scan } from './scan.js';
import { isPackageName, moduleNameOf, parsePackage, toFileName } from './specifier.js';
import type { Walk } from './walk.js';

/** Each import with a scheme has a folder here, with the file that declares it. */
const DECLARED_ROOT = '/node_modules/_imports';

/** The compiler resolves no specifier with a scheme, but it accepts a declaration of one. */
function declaration(specifier: string, target: string, scan: Scan): string {
  const from = JSON.stringify(target);
  const body = scan.hasExportEquals
    ? [`import target = require(${from});`, 'export = target;']
    : [`export * from ${from};`, ...(scan.hasDefault ? [`export { default } from ${from};`] : [])];
  const head = `// @ts-nocheck\ndeclare module ${JSON.stringify(specifier)} {`;
  return `${[head, ...body].join('\n  ')}\n}\n`;
}

/** Walks from the project's imports to every file that they need. */
export async function acquire(walk: Walk, imports: readonly Import[]): Promise<void> {
  const ranges = { ...walk.settings.dependencies, ...commentedRanges(imports) };
  const npm = new NpmModules(walk, ranges, add);
  const remote = new RemoteModules(walk, add);
  const declared = new Set<string>();
  const folderOf = (specifier: string): string => `${DECLARED_ROOT}/${toFileName(specifier)}`;

  function declare(specifier: string, target: string, scan: Scan): void {
    const path = `${folderOf(specifier)}/index.d.mts`;
    walk.write(path, declaration(specifier, target, scan));
    walk.rootFiles.add(path);
  }

  function addNpm({ specifier, version }: Import, target: string): void {
    const parsed = parsePackage(target);
    const name = moduleNameOf(parsed.name);
    const range = parsed.range ?? version;
    npm.add({
      name,
      subpath: parsed.subpath,
      label: specifier,
      ...(name === parsed.name ? { range } : { typesRange: range ?? '*' }),
      // A folder of its own, so that two versions of a package can stand side by side.
      from: name === 'node' ? npm.root : new Folder(folderOf(specifier), npm.root),
      isShared: name === 'node',
      onEntry(scan, path) {
        if (specifier !== name + parsed.subpath) declare(specifier, name + parsed.subpath, scan);
        if (name === 'node') walk.rootFiles.add(path);
      },
    });
  }

  function add(found: Import): void {
    const { specifier, types } = found;
    // The project's own declarations are not ours to fetch.
    const target = types && /^(npm|jsr|https?):/.test(types) ? types : specifier;
    walk.spawn(specifier, async () => {
      if (!isRemote(target) && !target.startsWith('npm:')) {
        if (target.startsWith('node:') || isPackageName(target)) npm.addBare(found);
        return;
      }
      if (declared.has(specifier)) return;
      declared.add(specifier);
      if (!isRemote(target)) return addNpm(found, target.slice(4));
      const { path, scan } = await remote.add(
        target === types ? found : { ...found, types: undefined },
      );
      if (found.kind !== 'import' || /\.[cm]?jsx?$/.test(path)) walk.rootFiles.add(path);
      if (found.kind === 'import') declare(specifier, path.replace('/node_modules/', ''), scan);
    });
  }

  for (const found of imports) add(found);
  // The project's imports go first, so that they get the top of node_modules.
  await npm.installPending();
  do await walk.settle();
  while (!walk.isStopped && (await npm.installPending()));
}
