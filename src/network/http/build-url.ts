import { invalidArgument } from '../../core/checks/check.js';
import { isSearchParams } from '../../core/values/kind.js';

/** The names in a path: `/posts/:postId/*rest` gives `'postId' | 'rest'`, and a bare `*` is `'*'`. */
export type ParamNames<Path extends string> = Path extends `${infer Head}/${infer Rest}`
  ? ParamNames<Head> | ParamNames<Rest>
  : Path extends '*'
    ? '*'
    : Path extends `${':' | '*'}${infer Name}`
      ? Name
      : never;

/** The `params` option, which is required when the path has any. */
export type ParamsOption<Path extends string> = string extends Path
  ? { readonly params?: Readonly<Record<string, string | number>> }
  : [ParamNames<Path>] extends [never]
    ? { readonly params?: undefined }
    : { readonly params: Readonly<Record<ParamNames<Path>, string | number>> };

/** The options argument, which may be left out when nothing in it is required. */
export type OptionsArgument<Options> = object extends Options
  ? [options?: Options]
  : [options: Options];

/**
 * Options for {@link buildUrl}. In `query`, an array repeats its name and undefined is left out.
 * An empty array is `name=`, and null is the bare name, as `validate` reads them.
 */
export type UrlOptions<Path extends string> = ParamsOption<Path> & { readonly query?: object };

/**
 * Fills a route's path, with every value encoded so that the route reads it back unchanged.
 *
 * @example
 * ```ts
 * buildUrl('/tags/:tag', { params: { tag: 'a/b' }, query: { page: 2 } }); // '/tags/a%2Fb?page=2'
 * ```
 */
export function buildUrl<const Path extends string>(
  path: Path,
  ...options: OptionsArgument<UrlOptions<Path>>
): string;
export function buildUrl(path: string, { params, query = {} }: UrlOptions<string> = {}): string {
  const filled = path.replace(/\/([:*])([^/]*)/g, (_, sign: string, name: string) => {
    const value = params?.[name || sign];
    const segments = sign === '*' ? `${value}`.split('/') : [`${value}`];
    // URL parsers resolve dot segments, encoded or not, so the request would reach another route.
    if (value == null || segments.some((s) => /^\.\.?$/.test(s) || (!s && sign === ':'))) {
      const rule = `${sign}${name} of ${path} needs a value other than "", "." and ".."`;
      throw invalidArgument('buildUrl', rule, value);
    }
    return `/${segments.map(encodeURIComponent).join('/')}`;
  });
  const pairs: string[] = [];
  for (const [name, values] of isSearchParams(query) ? query : Object.entries(query)) {
    const items = [values].flat();
    for (const value of items.length ? items : ['']) {
      const text = value?.toJSON?.() ?? value;
      if (Object(text) === text) throw invalidArgument('buildUrl', `${name} must be flat`, value);
      if (text === undefined) continue;
      const pair = `${new URLSearchParams([[name, text ?? '']])}`;
      pairs.push(text === null ? pair.slice(0, -1) : pair);
    }
  }
  return pairs.length ? `${filled}?${pairs.join('&')}` : filled;
}
