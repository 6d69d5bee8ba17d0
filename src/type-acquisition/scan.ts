import type TS from 'typescript';

export type TypeScript = typeof TS;

/** One mention of another module or file. */
export interface Import {
  readonly specifier: string;
  /** `types` and `path` are the triple-slash references. */
  readonly kind: 'import' | 'types' | 'path';
  /** Where the specifier stands in the text, without its quotes. */
  readonly start: number;
  readonly end: number;
  /** The range or tag of a `// types:` comment. */
  readonly version?: string;
  /** The module that a `@ts-types` or `@deno-types` comment puts in its place. */
  readonly types?: string;
  /** Whether it is no fault if the package lacks this module. */
  readonly isOptional?: boolean;
}

/** What a file imports, and the shape of what it exports. */
export interface Scan {
  readonly imports: Import[];
  hasDefault: boolean;
  hasExportEquals: boolean;
  hasJsx: boolean;
  /** The comments before the first statement. */
  readonly head: string;
  /** The declarations that a JavaScript file names for itself. */
  selfTypes?: string;
}

const VERSION_COMMENT = /^[^/]*\/\/\s*types:\s*([^;]*[^;\s])/;
const TYPES_COMMENT = /@(?:ts|deno)-types\s*=\s*["']([^"'\n]+)/;
const SELF_TYPES_COMMENT = /\/[/*][\s*]*@ts-self-types\s*=\s*["']([^"'\n]+)/;

function specifierOf(ts: TypeScript, node: TS.Node, isOwn: boolean): TS.Node | undefined {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  // The tag came with TypeScript 5.5.
  if (ts.isJSDocImportTag?.(node)) return node.moduleSpecifier;
  if (ts.isExternalModuleReference(node)) return node.expression;
  if (ts.isImportTypeNode(node)) return (node.argument as TS.LiteralTypeNode).literal;
  if (!ts.isCallExpression(node)) return undefined;
  const callee = node.expression;
  const isRequire = isOwn && ts.isIdentifier(callee) && callee.text === 'require';
  return isRequire || callee.kind === ts.SyntaxKind.ImportKeyword ? node.arguments[0] : undefined;
}

function noteExport(ts: TypeScript, node: TS.Node, scan: Scan): void {
  if (ts.isExportAssignment(node)) {
    scan[node.isExportEquals ? 'hasExportEquals' : 'hasDefault'] = true;
  } else if (ts.isExportSpecifier(node) || ts.isNamespaceExport(node)) {
    scan.hasDefault ||= node.name.text === 'default';
  } else if (node.kind === ts.SyntaxKind.DefaultKeyword) {
    scan.hasDefault = true;
  }
}

/** Only a closed element counts, since `<T>x` may be a cast. */
function isClosedJsx(ts: TypeScript, node: TS.Node, file: TS.SourceFile): boolean {
  if (ts.isJsxElement(node)) {
    return node.openingElement.tagName.getText(file) === node.closingElement.tagName.getText(file);
  }
  if (ts.isJsxFragment(node)) return file.text.endsWith('</>', node.end);
  return ts.isJsxSelfClosingElement(node) && file.text.endsWith('/>', node.end);
}

/** Reads a file with the compiler's parser. `isOwn` marks the user's source. */
export function scanFile(
  ts: TypeScript,
  text: string,
  { path, isOwn = false }: { path: string; isOwn?: boolean },
): Scan {
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest);
  const head = text.slice(0, file.statements[0]?.getStart(file));
  const scan: Scan = {
    imports: [],
    hasDefault: false,
    hasExportEquals: false,
    hasJsx: false,
    head,
  };
  const isScript = /\.[cm]?jsx?$/.test(path);
  const seenComments = new Set<number>();
  const declared = new Set<string>();
  const add = (found: Import): void => {
    const restOfLine = /^.*/.exec(text.slice(found.end, found.end + 200))![0].replace('/>', '');
    const version = isOwn ? VERSION_COMMENT.exec(restOfLine)?.[1] : undefined;
    if (found.specifier) scan.imports.push({ ...found, version });
  };

  for (const [kind, references] of [
    ['types', file.typeReferenceDirectives],
    ['path', file.referencedFiles],
  ] as const) {
    for (const { fileName, pos, end } of references) {
      add({ specifier: fileName, kind, start: pos, end });
    }
  }
  // A stack, since generated code nests deeper than calls can.
  for (const stack: TS.Node[] = [file]; stack.length > 0;) {
    const node = stack.pop()!;
    const literal = specifierOf(ts, node, isOwn);
    // A string with no closing quote is still being typed.
    if (literal && ts.isStringLiteralLike(literal) && !literal.isUnterminated) {
      const types = TYPES_COMMENT.exec(text.slice(node.pos, node.getStart(file)))?.[1];
      const start = literal.getStart(file) + 1;
      add({ specifier: literal.text, kind: 'import', start, end: literal.end - 1, types });
    }
    if (ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name)) {
      const { text: specifier, end } = node.name;
      // In a module, `declare module` adds to a package. Elsewhere it stands in for one.
      if (!ts.isExternalModule(file)) declared.add(specifier);
      else if (isOwn && !specifier.includes('*') && !node.name.isUnterminated) {
        add({ specifier, kind: 'import', start: node.name.getStart(file) + 1, end: end - 1 });
      }
    }
    scan.hasJsx ||= isClosedJsx(ts, node, file);
    // The compiler reads types from JSDoc in scripts alone. Two nodes may share one comment.
    for (const comment of (isScript && (node as { jsDoc?: TS.Node[] }).jsDoc) || []) {
      if (!seenComments.has(comment.pos)) stack.push(comment);
      seenComments.add(comment.pos);
    }
    noteExport(ts, node, scan);
    ts.forEachChild(node, (child) => void stack.push(child));
  }

  if (isScript) {
    scan.selfTypes =
      SELF_TYPES_COMMENT.exec(head)?.[1] ?? file.typeReferenceDirectives[0]?.fileName;
  }
  const imports = scan.imports.filter(({ specifier }) => !declared.has(specifier));
  return { ...scan, imports: imports.sort((a, b) => a.start - b.start) };
}
