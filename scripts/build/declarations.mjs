// Ships tsc's declarations with their maps, cut down to what the entries lead to. An internal name
// could bring in types that a user's project lacks, such as Node's or the DOM's.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { decode, encode } from '@jridgewell/sourcemap-codec';
import ts from 'typescript';
import { entries } from '../entries.mjs';
import { COMPILED } from './compiled.mjs';

const EVERY_NAME = '*';

/** By path: a file's syntax tree, the names asked of it, and its statements and specifiers in use. */
const modules = new Map();

function moduleAt(path) {
  if (!modules.has(path)) {
    const text = readFileSync(join(COMPILED, path), 'utf8');
    const source = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
    modules.set(path, { path, source, asked: new Set(), used: new Set() });
  }
  return modules.get(path);
}

/** The module that a specifier leads to, or undefined for a package. */
function moduleFrom({ path }, { text }) {
  if (!text.startsWith('.')) return undefined;
  return moduleAt(posix.join(posix.dirname(path), text.replace(/\.js$/, '.d.ts')));
}

const clauseOf = (statement) => statement.exportClause ?? statement.importClause?.namedBindings;

/** What gives a statement its names: its specifiers, its variables, or the statement itself. */
function bindingsOf(statement) {
  const clause = clauseOf(statement);
  if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) {
    const all = [statement.importClause, ...(clause?.elements ?? [clause])];
    return all.filter((binding) => binding?.name);
  }
  return statement.declarationList?.declarations ?? (statement.name ? [statement] : []);
}

function isExported(statement) {
  const hasKeyword = statement.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword);
  return hasKeyword || ts.isExportDeclaration(statement);
}

const firstName = (node) => node.text ?? firstName(node.left ?? node.expression);

function keepReferences(module, node) {
  const reference = node.typeName ?? node.exprName;
  if (reference) keep(module, firstName(reference));
  else if (ts.isExpressionWithTypeArguments(node) || ts.isComputedPropertyName(node)) {
    keep(module, firstName(node.expression));
  } else if (ts.isImportTypeNode(node)) {
    const name = node.qualifier ? firstName(node.qualifier) : EVERY_NAME;
    keep(moduleFrom(module, node.argument.literal), name);
  }
  node.forEachChild((child) => keepReferences(module, child));
}

/** Marks a name's declaration as used, and all that it refers to. */
function keep(module, name) {
  if (!module || module.asked.has(name)) return;
  module.asked.add(name);
  for (const statement of module.source.statements) {
    const from = statement.moduleSpecifier;
    const isStar = ts.isExportDeclaration(statement) && !statement.exportClause;
    const isGlobal = statement.flags & ts.NodeFlags.GlobalAugmentation;
    if (isStar || isGlobal) module.used.add(statement);
    if (isStar) keep(moduleFrom(module, from), name);
    if (isGlobal) keepReferences(module, statement);
    for (const binding of bindingsOf(statement)) {
      if (name === EVERY_NAME ? !isExported(statement) : binding.name.text !== name) continue;
      module.used.add(statement).add(binding);
      const original = ts.isNamespaceImport(binding)
        ? EVERY_NAME
        : (binding.propertyName ?? binding.name).text;
      if (from) keep(moduleFrom(module, from), original);
      else if (ts.isExportSpecifier(binding)) keep(module, original);
      else keepReferences(module, statement);
    }
  }
}

/** The lines of a module that stay, each with its part of the map. */
function keptLines({ source, used }, mappings) {
  const lines = source.text.split('\n').map((text, i) => ({ text, segments: mappings[i] ?? [] }));
  const lineAt = (position) => source.getLineAndCharacterOfPosition(position).line;
  for (const statement of source.statements) {
    const first = lineAt(statement.getStart(source, true));
    const specifiers = clauseOf(statement)?.elements;
    // An empty export list keeps a file's other declarations private.
    if (specifiers?.length === 0 && ts.isExportDeclaration(statement)) continue;
    if (!used.has(statement)) lines.fill(undefined, first, lineAt(statement.end) + 1);
    else if (specifiers?.some((specifier) => !used.has(specifier))) {
      const names = specifiers.filter((node) => used.has(node)).map((node) => node.getText());
      const text = statement.getText().replace(/\{.*\}/, `{ ${names.join(', ')} }`);
      lines[lineAt(statement.getStart())] = { text, segments: [] };
    }
  }
  return lines.filter(Boolean);
}

/** Typed arrays are generic from TypeScript 5.7 on. This spelling means the same, and is older. */
const forOlderCompilers = (text) =>
  text.replace(/\b(\w+Array)<ArrayBuffer>/g, "ReturnType<$1['slice']>");

for (const { folder } of entries) keep(moduleAt(`${folder}/index.d.ts`), EVERY_NAME);

for (const module of modules.values()) {
  const map = JSON.parse(readFileSync(join(COMPILED, `${module.path}.map`), 'utf8'));
  const lines = keptLines(module, decode(map.mappings));
  const text = forOlderCompilers(lines.map((line) => line.text).join('\n'));
  const isModule = /^export /m.test(text);
  map.mappings = encode(lines.map((line) => line.segments));
  for (const format of ['esm', 'cjs']) {
    const file = join('dist', format, module.path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, isModule ? text : text.replace(/^\/\/# source/m, 'export {};\n$&'));
    writeFileSync(`${file}.map`, JSON.stringify(map));
  }
}
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
