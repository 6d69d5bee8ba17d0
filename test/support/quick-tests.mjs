// Chooses the test files that need only the source and the root's own packages.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';

/** Servers, databases, other processes, and the built package. */
const SLOW_IMPORT =
  /^node:(http|net|tls|child_process|worker_threads)|^sundrykit\/(db|network\/(server|cluster))|support\/(bundle|types)\.js$|^(eslint|typescript|esbuild)$/;
const SLOW_CODE =
  /\b(run|runModule|runCli|output|cliPath)\b[^;]*processes\.js|\bdist\/|^\/\/ Slow:/m;

const isInRoot = (specifier) =>
  isBuiltin(specifier) || /^(sundrykit|vitest|fast-check)(\/|$)/.test(specifier);

function isQuick(file, seen = new Set()) {
  if (seen.has(file) || !file.startsWith('test') || file.endsWith('processes.ts')) return true;
  seen.add(file);
  const code = readFileSync(file, 'utf8');
  if (SLOW_CODE.test(code)) return false;
  return [...code.matchAll(/^(?:import|\}).* from '(.*)';$/gm)].every(([, specifier]) => {
    if (SLOW_IMPORT.test(specifier)) return false;
    if (!specifier.startsWith('.')) return isInRoot(specifier);
    const path = join(dirname(file), specifier);
    return isQuick(existsSync(path) ? path : path.replace(/\.js$/, '.ts'), seen);
  });
}

export function quickTests() {
  return readdirSync('test', { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !['node_modules', 'bench'].includes(entry.name))
    .flatMap(({ name }) =>
      readdirSync(join('test', name), { recursive: true }).map((file) => join('test', name, file)),
    )
    .filter((file) => file.endsWith('.test.ts') && isQuick(file))
    .map((file) => file.replaceAll('\\', '/'));
}
