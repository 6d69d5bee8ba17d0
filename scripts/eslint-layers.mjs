// The lint rule that keeps the source in layers: imports run downwards, and never in a circle.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const SOURCE = fileURLToPath(new URL('../src', import.meta.url));
const LAYERS = [
  ['core'],
  ['random', 'promise', 'testing'],
  ['stats', 'text', 'system'],
  ['data', 'db'],
  ['network'],
  ['cluster', 'names', 'nano', 'overpass', 'type-acquisition', 'workflow'],
  ['discord'],
  ['cli'],
];
const WITHOUT_PACKAGES = /^(core|random|stats|promise)\//;
const VALUE_IMPORT = /^(?:import|export) (?!type )[^;]*?from '(\.[^']*)'/gm;

const pathInSource = (file) => relative(SOURCE, file).split(sep).join('/');
const moduleOf = (file) => pathInSource(file).split('/')[0];
const layerOf = (name) => LAYERS.findIndex((layer) => layer.includes(name));
const targetOf = (file, specifier) => resolve(dirname(file), specifier.replace(/\.js$/, '.ts'));

function importsOf(file) {
  if (!existsSync(file)) return [];
  const matches = readFileSync(file, 'utf8').matchAll(VALUE_IMPORT);
  return [...matches].map(([, specifier]) => targetOf(file, specifier));
}

function create(context) {
  const file = context.filename;
  const seen = new Set();

  function leadsBack(from) {
    if (from === file) return true;
    if (seen.has(from)) return false;
    seen.add(from);
    return importsOf(from).some(leadsBack);
  }

  function faultOf(specifier, node) {
    if (!specifier.startsWith('.')) {
      const refused = !specifier.startsWith('node:') && WITHOUT_PACKAGES.test(pathInSource(file));
      return refused && `${moduleOf(file)} may import no package.`;
    }
    const target = targetOf(file, specifier);
    const [from, to] = [moduleOf(file), moduleOf(target)];
    if (layerOf(from) < 0) return `${from} is in no layer: see scripts/eslint-layers.mjs.`;
    if (from !== to && layerOf(to) >= layerOf(from)) return `${to} is not below ${from}.`;
    const typeOnly = (node.importKind ?? node.exportKind) === 'type';
    return !typeOnly && leadsBack(target) && 'This import closes a cycle.';
  }

  return {
    'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression'(node) {
      const specifier = node.source?.value;
      const message = typeof specifier === 'string' && faultOf(specifier, node);
      if (message) context.report({ node, message });
    },
  };
}

export default { rules: { downwards: { meta: { type: 'problem' }, create } } };
