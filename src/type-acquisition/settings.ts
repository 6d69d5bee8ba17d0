import { checkDuration, checkLimit, checkString, invalidArgument } from '../core/checks/check.js';
import { withoutUndefined } from '../core/values/record.js';
import { baseUrl } from '../network/http/base-url.js';
import { userAgentHeader } from '../network/http/user-agent.js';
import { ACTION } from './errors.js';
import { Resolver } from './npm/resolver.js';
import { hostFilter } from './remote/hosts.js';
import type { TypeScript } from './scan.js';
import type { TypeAcquisitionOptions } from './types.js';

type Defaulted =
  | 'debounce'
  | 'cacheMaxAge'
  | 'concurrency'
  | 'maxFiles'
  | 'maxBytes'
  | `${'data' | 'cdn' | 'jsr'}Url`;

/** The options, checked and with their defaults. */
export interface Settings
  extends
    Omit<TypeAcquisitionOptions, Defaulted>,
    Required<Pick<TypeAcquisitionOptions, Defaulted>> {
  readonly ts: TypeScript;
  readonly resolver: Resolver;
  readonly identity: Record<string, string>;
  readonly allowsHost: (url: URL) => boolean;
}

export function readSettings(options: TypeAcquisitionOptions): Settings {
  const ts = options?.typescript as TypeScript;
  if (typeof ts?.resolveModuleName !== 'function' || parseInt(ts.version) < 5) {
    const rule = 'typescript must be the typescript module, version 5 or later';
    throw invalidArgument(ACTION, rule, ts?.version ?? ts);
  }
  const { debounce = 0, concurrency = 8, maxFiles = 5000, maxBytes = 67_108_864 } = options;
  const { projectName = '', jsxImportSource = '' } = options;
  const { cache, cacheMaxAge = 86_400_000 } = options;
  if (
    cache !== undefined &&
    (typeof cache?.get !== 'function' || typeof cache.set !== 'function')
  ) {
    throw invalidArgument(ACTION, 'cache must have the methods get and set', cache);
  }
  checkDuration(ACTION, { debounce, cacheMaxAge });
  checkLimit(ACTION, { concurrency, maxFiles, maxBytes });
  checkString(ACTION, { projectName, jsxImportSource, ...withoutUndefined(options.dependencies) });
  const jsrUrl = baseUrl(ACTION, options.jsrUrl ?? 'https://jsr.io');
  return {
    ...options,
    ts,
    resolver: new Resolver(ts),
    fetch: options.fetch ?? options.fetcher,
    debounce,
    cacheMaxAge,
    concurrency,
    maxFiles,
    maxBytes,
    dataUrl: baseUrl(ACTION, options.dataUrl ?? 'https://data.jsdelivr.com'),
    cdnUrl: baseUrl(ACTION, options.cdnUrl ?? 'https://cdn.jsdelivr.net'),
    jsrUrl,
    identity: userAgentHeader(projectName, 'sundrykit'),
    allowsHost: hostFilter(jsrUrl, options.allowedHosts),
  };
}
