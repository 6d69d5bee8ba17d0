import { checkFunction, checkLimit, invalidArgument } from '../../core/checks/check.js';
import { setOwn } from '../../core/values/record.js';
import { refusal } from './problem.js';
import type { HttpMethod, Route, RouteOptions } from './types.js';

export const METHODS: HttpMethod[] = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];

export function checkRouteOptions(action: string, options: RouteOptions): void {
  checkLimit(action, { maxBodyBytes: options.maxBodyBytes ?? 1 });
  for (const middleware of options.middleware ?? []) checkFunction(action, { middleware });
}

interface Node {
  readonly literals: Map<string, Node>;
  ':'?: Node;
  '*'?: Node;
  route?: Route;
  /** The parameters of the route, in order. */
  names?: string[];
}

/** Finds a path's route, and writes the values of its parameters to `params`. */
export type Router = (path: string, params: Record<string, string>) => Route | undefined;

const newNode = (): Node => ({ literals: new Map() });

const malformed = (fault: string): Error => refusal(400, 'MALFORMED_URL', `The path has ${fault}`);

function decode(text: string): string {
  try {
    return text.includes('%') ? decodeURIComponent(text) : text;
  } catch {
    throw malformed('malformed percent-encoding');
  }
}

/** Matches from the slash at `start`. One trailing slash is ignored: `/posts/` is `/posts`. */
function find(node: Node, path: string, start: number, values: string[]): Node | undefined {
  if (start + 1 < path.length) {
    let end = path.indexOf('/', start + 1);
    if (end < 0) end = path.length;
    const segment = decode(path.slice(start + 1, end));
    const literal = node.literals.get(segment);
    let found = literal && find(literal, path, end, values);
    if (!found && segment && node[':']) {
      found = find(node[':'], path, end, values);
      if (found) values.push(segment);
    }
    if (found) return found;
  } else if (node.route) {
    return node;
  }
  if (node['*']) {
    const rest = decode(path.slice(start + 1));
    // The rest often names a file, and an encoded slash hides `..` from URL parsers.
    if (/(^|[/\\])\.\.($|[/\\])/.test(rest)) throw malformed('a .. segment');
    values.push(rest);
  }
  return node['*'];
}

function insert(node: Node, route: Route): void {
  const names: string[] = [];
  const refuse = (rule: string): never => {
    throw invalidArgument('createApi', rule, route.path);
  };
  const segments = route.path.replace(/\/$/, '').split('/').slice(1);
  for (const [index, segment] of segments.entries()) {
    const sign = segment[0];
    if (sign === ':' || sign === '*') {
      const name = segment.slice(1) || sign;
      if (!/^([\w$-]+|\*)$/.test(name) || names.includes(name)) {
        refuse('a parameter must be a whole segment with a name of its own');
      }
      if (sign === '*' && index < segments.length - 1) refuse('a wildcard must come last');
      names.push(name);
      node = node[sign] ??= newNode();
    } else {
      const literal = decode(segment);
      if (!node.literals.has(literal)) node.literals.set(literal, newNode());
      node = node.literals.get(literal)!;
    }
  }
  if (node.route) refuse(`only one route may match ${node.route.path}`);
  node.route = route;
  node.names = names;
}

/** In any order of the routes, a literal segment beats a parameter, which beats a wildcard. */
export function createRouter(routes: readonly Route[]): Router {
  const root = newNode();
  for (const route of routes) insert(root, route);
  return (path, params) => {
    const values: string[] = [];
    const found = find(root, path, 0, values);
    if (found) for (const name of found.names!) setOwn(params, name, values.pop()!);
    return found?.route;
  };
}
