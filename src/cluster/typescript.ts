// How a member that is written in TypeScript is started.
import { pathToFileURL } from 'node:url';
import { requireFrom } from '../core/files/require-from.js';

/** What must be loaded before the members' file. */
export interface Loading {
  readonly execArgv: string[];
  /** The modules of tsx that a thread must register itself, since `--import tsx` skips threads. */
  readonly threadLoaders: string[];
}

const TSX = /(^|[\s=/\\])tsx($|[\s/\\])/;

/** TypeScript has a program name `member.ts` as `member.js`. */
export const sourceOf = (path: string): string => path.replace(/\.([cm]?)js$/, '.$1ts');

function findTsx(files: readonly string[], names: readonly string[]): string[] | undefined {
  for (const file of files) {
    try {
      return names.map((name) => requireFrom(file).resolve(name));
    } catch {
      // It may be found from the next.
    }
  }
  return undefined;
}

/** Without options of the user's, a member runs the way that its manager runs. */
export function loadingOf(file: string, mode: string, given: string[] | undefined): Loading {
  const execArgv = given ?? [];
  if (!/\.([cm]?ts|tsx)$/.test(file)) return { execArgv, threadLoaders: [] };
  const options = [...(given ?? process.execArgv), process.env.NODE_OPTIONS ?? ''];
  const stripsTypes = Boolean((process.features as { typescript?: unknown }).typescript);
  const wantsTsx = options.some((option) => TSX.test(option)) || (!given && !stripsTypes);
  // The tsx command names its own files, wherever it is installed.
  const homes = [file, ...options.filter((option) => /[/\\]tsx[/\\].*\.cjs$/.test(option))];
  const tsx = wantsTsx ? findTsx(homes, ['tsx', 'tsx/esm/api', 'tsx/cjs/api']) : undefined;
  if (!tsx) {
    const own = process.execArgv.filter((option) => /^--experimental-\w+-types$/.test(option));
    return { execArgv: given ?? own, threadLoaders: [] };
  }
  // Only the ES module form of tsx's hooks finds its own files.
  const hooks = tsx.slice(1).map((path) => pathToFileURL(path.replace(/\.cjs$/, '.mjs')).href);
  if (mode === 'worker') return { execArgv, threadLoaders: hooks };
  return { execArgv: given ?? ['--import', pathToFileURL(tsx[0]).href], threadLoaders: [] };
}
