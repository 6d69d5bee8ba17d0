import { scanFile, type Import, type Scan } from './scan.js';
import type { Settings } from './settings.js';

const lastPragma = (head: string, name: string): string | undefined =>
  [...head.matchAll(new RegExp(`@${name}[ \\t]+(\\S+?)(?=\\s|\\*/|$)`, 'gi'))].at(-1)?.[1];

/** The imports that the compiler adds to a file with JSX. Its settings decide which it uses. */
function jsxImports({ hasJsx, head }: Scan, fallback = 'react'): Import[] {
  if (!hasJsx || lastPragma(head, 'jsxRuntime') === 'classic') return [];
  const source = lastPragma(head, 'jsxImportSource') ?? fallback;
  const unwritten = { kind: 'import', start: 0, end: 0 } as const;
  return [
    { ...unwritten, specifier: `${source}/jsx-runtime` },
    { ...unwritten, specifier: `${source}/jsx-dev-runtime`, isOptional: true },
  ];
}

function scanSource({ ts }: Settings, text: string, file = ''): Scan {
  const scanAs = (path: string): Scan => scanFile(ts, text, { path, isOwn: true });
  if (/\.([cm]?[jt]s|[jt]sx)$/.test(file)) return scanAs(file);
  // With no extension to tell, a source is TSX if it reads as such.
  const asTsx = /<\/|\/>/.test(text) ? scanAs('source.tsx') : undefined;
  return asTsx?.hasJsx ? asTsx : scanAs('source.ts');
}

/** All that the compiler will look for on behalf of one of the user's sources. */
export function ownImports(settings: Settings, text: string, file: string | undefined): Import[] {
  const scan = scanSource(settings, text, file);
  const written = scan.imports.filter(
    ({ kind, specifier }) => kind !== 'path' || /^https?:/.test(specifier),
  );
  return [...written, ...jsxImports(scan, settings.jsxImportSource)];
}
