// jsDelivr's data API and CDN, and JSR's registry, on loopback, as their documentation has them.
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import semver from 'semver';
import { setupTypeAcquisition } from 'sundrykit/network/type-acquisition';
import ts from 'typescript';
import { root } from '../support/processes.js';
import { plainServer } from '../network/support.js';

/** A package of a few files. */
export const made = (id, files = {}, fields = {}) => {
  const [, name, version] = /(.+)@(.+)/.exec(id);
  const all = { 'package.json': JSON.stringify({ name, version, ...fields }), ...files };
  return { name, version, paths: Object.keys(all), read: (path) => all[path] };
};

/** A real package, as npm installed it. */
export function installed(name, under = '.') {
  const folder = join(root, under, 'node_modules', name);
  const read = (path) => readFileSync(join(folder, path));
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll('\\', '/'))
    .filter((path) => !path.startsWith('node_modules/'));
  return { name, version: JSON.parse(read('package.json')).version, paths, read };
}

const notFound = [404, { status: 404, message: "Couldn't find it." }];

function answerNpm(packages, { pathname, searchParams }) {
  const match = /^\/(v1\/packages\/)?npm\/((?:@[^/]+\/)?[^/@]+)(?:@([^/]+))?(?:\/(.*))?$/;
  const [, isData, name, version, path] = match.exec(decodeURIComponent(pathname)) ?? [];
  const versions = packages.filter((pkg) => pkg.name === name);
  if (versions.length === 0) return notFound;
  if (isData && path === 'resolved') {
    const specifier = searchParams.get('specifier');
    const all = versions.map((pkg) => pkg.version);
    const tagged = all.find((each) => each.includes(`-${specifier}`));
    const found = tagged ?? semver.maxSatisfying(all, specifier === 'latest' ? '*' : specifier);
    return [200, { type: 'npm', name, version: found }];
  }
  const pkg = versions.find((each) => each.version === version);
  if (!pkg) return notFound;
  if (!isData) return pkg.paths.includes(path) ? [200, pkg.read(path)] : notFound;
  if (pkg.isHuge) return [403, { status: 403, message: 'Package size exceeded the limit.' }];
  const files =
    searchParams.get('structure') === 'flat' && pkg.paths.map((each) => ({ name: `/${each}` }));
  return [200, { type: 'npm', name, version, files }];
}

/**
 * Starts the CDN, and an acquirer that knows no other host. `routes` holds `[status, body, headers]`
 * by path, or a function that gives it; it can be changed later.
 */
export async function setUp(packages, { routes = {}, ...options } = {}) {
  const cdn = await plainServer(async (request, response) => {
    const url = new URL(`http://127.0.0.1${request.url}`);
    const route = routes[request.url] ?? routes['*'];
    const own = typeof route === 'function' ? await route(request, response) : route;
    const [status, body = '', headers] = own ?? answerNpm(packages, url);
    response.writeHead(status, { 'access-control-allow-origin': '*', ...headers });
    response.end(body.constructor === Object ? JSON.stringify(body) : body);
  });
  const events = [];
  const editor = new Map();
  const urls = { dataUrl: cdn.url, cdnUrl: cdn.url, jsrUrl: `${cdn.url}/jsr` };
  const acquire = setupTypeAcquisition({
    projectName: 'Test editor',
    typescript: ts,
    ...urls,
    allowedHosts: [cdn.url],
    baseDelay: 1,
    delegate: {
      receivedFile: (code, path) => editor.set(path, code),
      removedFile: (path) => editor.delete(path),
      started: () => events.push('started'),
      progress: (done, total) => events.push([done, total]),
      errorMessage: (message) => events.push(message),
      finished: () => events.push('finished'),
    },
    ...options,
  });
  const asked = () => cdn.requests.map(({ url }) => url);
  return { ...cdn, urls, acquire, events, editor, routes, asked };
}

export const versionsOf = ({ packages }) =>
  packages.map(({ name, version }) => `${name}@${version}`);
export const codesOf = ({ errors }) => errors.map(({ code }) => code);

const libraries = new Map();

/** The compiler's error codes for a program, given the acquired files and its own lib files alone. */
export function compile(
  source,
  { files, rootFiles },
  resolution = 'Bundler',
  { main = '/main.mts', ...more } = {},
) {
  const options = {
    strict: true,
    skipLibCheck: true,
    allowJs: true,
    noEmit: true,
    types: [],
    lib: ['lib.es2022.d.ts'],
    target: ts.ScriptTarget.ES2022,
    module: resolution === 'Bundler' ? ts.ModuleKind.ESNext : ts.ModuleKind.NodeNext,
    moduleResolution: ts.ModuleResolutionKind[resolution],
    ...more,
  };
  const all = new Map(files).set(main, source);
  const host = {
    ...ts.createCompilerHost(options),
    getCurrentDirectory: () => '/',
    directoryExists: undefined,
    realpath: undefined,
    fileExists: (path) => all.has(path),
    readFile: (path) => all.get(path),
    getSourceFile(path, version) {
      if (all.has(path)) return ts.createSourceFile(path, all.get(path), version);
      if (!/typescript\/lib\/lib\./.test(path)) return undefined;
      if (!libraries.has(path))
        libraries.set(path, ts.createSourceFile(path, readFileSync(path, 'utf8'), version));
      return libraries.get(path);
    },
  };
  const program = ts.createProgram([main, ...rootFiles], options, host);
  return ts.getPreEmitDiagnostics(program).map(({ code, messageText }) =>
    // That one type is not another is the error that the tests expect.
    code === 2322 ? code : `${code} ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
  );
}
