import { showValue } from '../core/checks/check.js';
import { failure } from './errors.js';

/** A package, and a place in it. */
export interface PackageSpecifier {
  readonly name: string;
  readonly range?: string;
  /** Empty, or a path that starts with a slash. */
  readonly subpath: string;
}

const NODE_MODULES = `assert async_hooks buffer child_process cluster console constants crypto dgram
  diagnostics_channel dns domain events fs http http2 https inspector module net os path perf_hooks
  process punycode querystring readline repl stream string_decoder sys timers tls trace_events tty
  url util v8 vm wasi worker_threads zlib`;

const PACKAGE = /^((?:@[\w~-][\w.~-]*\/)?[a-z\d-][\w.~-]*)(?:@([^/]+))?(\/.*)?$/i;

export const isRelative = (specifier: string): boolean => /^\.{0,2}(\/|$)/.test(specifier);

export const isNodeModule = (name: string): boolean => NODE_MODULES.split(/\s+/).includes(name);

/** Whether a path that starts with a slash stays in its folder, on any file system. */
export const isSafePath = (path: string): boolean =>
  /^(\/[^/\\:\p{Cc}]+)+$/u.test(path) && !/\/[. ]+(\/|$)/.test(path);

function matchPackage(specifier: string): PackageSpecifier | undefined {
  const [, name, range, subpath = ''] = PACKAGE.exec(specifier.replace(/\/$/, '')) ?? [];
  return name && (!subpath || isSafePath(subpath)) ? { name, range, subpath } : undefined;
}

/** Whether a specifier names a package, unlike a path or an alias such as `@/x` or `~/x`. */
export const isPackageName = (specifier: string): boolean => !!matchPackage(specifier);

/** Reads `name@range/subpath`. After a scheme, a slash may come first. */
export function parsePackage(specifier: string): PackageSpecifier {
  const parsed = matchPackage(specifier.replace(/^\//, ''));
  if (parsed) return parsed;
  throw failure('ERR_BAD_SPECIFIER', `${showValue(specifier)} is not the name of a package`);
}

/** DefinitelyTyped's name for a package: `@a/b` gives `@types/a__b`. */
export const typesNameOf = (name: string): string => `@types/${name.replace(/^@(.*)\//, '$1__')}`;

/** The reverse of {@link typesNameOf}. Any other name is left as it is. */
export const moduleNameOf = (name: string): string =>
  name.replace(/^@types\/(.+)__/, '@$1/').replace(/^@types\//, '');

/** Any text as one file name, which no other text gives. */
export const toFileName = (text: string): string =>
  text.replace(/[^\w@.+~=,^-]|\.$/g, (unit) => `!${unit.charCodeAt(0).toString(16)}!`) || '!';
