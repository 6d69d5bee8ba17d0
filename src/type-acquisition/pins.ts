// Which versions the project asks for, and whether time can change what they stand for.
import validVersion from 'semver/functions/valid.js';
import { getOwn } from '../core/values/record.js';
import type { Import } from './scan.js';
import { isNodeModule, isPackageName, parsePackage, typesNameOf } from './specifier.js';

type Ranges = Readonly<Record<string, string>>;

const isNode = (specifier: string): boolean =>
  /^node(:|$)/.test(specifier) || isNodeModule(specifier.split('/')[0]);

/** The ranges of `// types:` comments, which hold for every import of their package. */
export function commentedRanges(imports: readonly Import[]): Record<string, string> {
  const ranges = imports.flatMap(({ specifier, version }) => {
    if (!version || !(isNode(specifier) || isPackageName(specifier))) return [];
    return [[isNode(specifier) ? '@types/node' : parsePackage(specifier).name, version]];
  });
  return Object.fromEntries(ranges);
}

/** Whether a URL's path has a whole version, as in `/zod@4.1.0` or `/@std/path/1.0.8/mod.ts`. */
export const hasExactVersion = (url: string): boolean =>
  /^\w+:\/\/[^/]+\/([^?]*[@/])?v?\d+\.\d+\.\d+([-+][\w.+-]+)?([/?]|$)/.test(url);

/** Whether an import names one version, or nothing that is fetched. */
export function isPinned({ specifier, types, version }: Import, ranges: Ranges): boolean {
  const target = types && /^(npm|jsr|https?):/.test(types) ? types : specifier;
  if (/^https?:/i.test(target)) return hasExactVersion(target);
  const id = isNode(target) ? '@types/node' : target.replace(/^(npm|jsr):\/?/, '');
  if (!isPackageName(id)) return true;
  const { name, range = version } = parsePackage(id);
  const given = [range ?? getOwn(ranges, name), getOwn(ranges, typesNameOf(name))];
  const named = given.filter((each) => each !== undefined);
  return named.length > 0 && named.every((each) => validVersion(each));
}
