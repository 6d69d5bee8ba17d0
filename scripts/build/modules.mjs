// Rollup configurations for dist/esm and dist/cjs.
import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { isAbsolute, resolve } from 'node:path';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { entries, manifest } from '../entries.mjs';
import { COMPILED, compiledModules, moduleName } from './compiled.mjs';
import { packageFolder, shipLicences } from './licences.mjs';

/**
 * An import's time goes with the number of its files, so these folders are one file each. A bundler
 * must then drop their unused parts statement by statement, which test/package checks that it can.
 * `Future` stays apart, because a bundler cannot drop a class whose static fields are assigned.
 */
const MERGED =
  /^(core(?!\/files|\/host\/process)|random(?!\/user-agent)|stats|promise(?!\/global|\/future)|data\/xsd)\//;

const entryModules = [
  ...entries.map(({ folder }) => `${folder}/index`),
  'cluster/reaper-main',
  'cluster/pool/pool-main',
];

/** Any other module keeps a file of its own, so that a bundler can drop it with its imports. */
function fileOf(id, inputs) {
  const name = moduleName(id);
  if (!name) return packageFolder(id)?.replace(/.*\/node_modules\//, 'vendor/');
  if (inputs.includes(name)) return undefined;
  return MERGED.test(name) ? `${MERGED.exec(name)[1]}/merged` : name;
}

const isPackage = (specifier) => !specifier.startsWith('.') && !isAbsolute(specifier);

/** Jest and Yarn's Plug'n'Play cannot `require` such a library, so the CommonJS tree has a copy. */
function isEsmOnly(specifier) {
  const [name] = /^(@[^/]+\/)?[^/]+/.exec(specifier);
  if (isBuiltin(specifier) || name in manifest.peerDependencies) return false;
  const { type, exports } = JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8'));
  return type === 'module' && !JSON.stringify(exports ?? {}).includes('"require"');
}

/** Loads a peer by a plain `require` in the caller's own `try`, as Jest and bundlers need it. */
const requirePeers = {
  name: 'require-peers',
  renderDynamicImport({ targetChunk }) {
    if (targetChunk) return null;
    return { left: '((peer) => ({ default: peer, ...peer }))(require(', right: '))' };
  },
};

function tree(format, { inputs, external, plugins = [] }) {
  return {
    input: Object.fromEntries(inputs.map((name) => [name, resolve(COMPILED, `${name}.js`)])),
    external,
    plugins: [compiledModules(), ...plugins],
    output: {
      format,
      dir: `dist/${format}`,
      chunkFileNames: '[name].js',
      manualChunks: (id) => fileOf(id, inputs),
      onlyExplicitManualChunks: true,
      hoistTransitiveImports: false,
      minifyInternalExports: false,
      dynamicImportInCjs: false,
      interop: 'auto',
      generatedCode: 'es2015',
      // The package ships src, to which the maps lead.
      sourcemap: true,
      sourcemapExcludeSources: true,
    },
  };
}

export const moduleConfigs = [
  tree('esm', { inputs: [...entryModules, 'cli/main'], external: isPackage }),
  tree('cjs', {
    inputs: entryModules,
    external: (specifier) => isPackage(specifier) && !isEsmOnly(specifier),
    plugins: [nodeResolve({ exportConditions: ['node'] }), requirePeers, shipLicences()],
  }),
];
