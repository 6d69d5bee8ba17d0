import { invalidArgument } from '../../core/checks/check.js';
import { iterate } from '../http/body.js';
import { createDispatch, type Dispatch } from './dispatch.js';
import { hostFault } from './host.js';
import { checkRouteOptions } from './router.js';
import type { Api, Route, RouteOptions } from './types.js';

/** The second argument that Deno gives a handler. */
interface ConnectionInfo {
  readonly remoteAddr?: { readonly hostname?: string };
}

async function answer(
  dispatch: Dispatch,
  request: Request,
  info?: ConnectionInfo,
): Promise<Response> {
  const { method, headers, body } = request;
  // Deno joins the header to the target unchecked, so a path in it would choose the route.
  const fault = hostFault(headers.get('host') ?? 'localhost');
  const { pathname: path, search } = new URL(fault ? 'http://localhost' : request.url);
  const reply = await dispatch({
    method,
    path,
    search,
    fault,
    get signal() {
      return request.signal;
    },
    remoteAddress: info?.remoteAddr?.hostname,
    hasBody: !!body,
    header: (name) => headers.get(name) ?? undefined,
    chunks: () => iterate(body!),
    toRequest: (init) => (init ? new Request(request, init) : request),
  });
  if (method === 'HEAD') reply.dropBody();
  const init = { status: reply.status, headers: reply.allHeaders() };
  return reply.upgrade ?? new Response(reply.body as BodyInit, init);
}

/**
 * Makes an API from routes, and from lists of them such as {@link mount} gives. A thrown
 * `SundryError` becomes its HTTP status with an RFC 9457 body.
 *
 * @example
 * ```ts
 * const api = createApi([route('/hello/:name', { GET: ({ params }) => `Hello, ${params.name}` })]);
 * await api.fetch('/hello/Ada');
 * ```
 */
export function createApi<const Item extends Route | readonly Route[]>(
  routes: readonly Item[],
  options?: RouteOptions,
): Api<Item extends readonly (infer R extends Route)[] ? R : Extract<Item, Route>>;
export function createApi(
  items: readonly (Route | readonly Route[])[],
  options: RouteOptions = {},
): Api {
  const { middleware = [], maxBodyBytes } = options;
  checkRouteOptions('createApi', options);
  const routes = [items].flat(2).map((route) => {
    if (!route?.handlers)
      throw invalidArgument('createApi', 'routes must come from route()', route);
    return {
      ...route,
      middleware: [...middleware, ...(route.middleware ?? [])],
      maxBodyBytes: route.maxBodyBytes ?? maxBodyBytes,
    };
  });
  const dispatch = createDispatch(routes, middleware);
  const fetch = async (input: Request | string | URL, second?: object): Promise<Response> =>
    typeof input === 'string' || input instanceof URL
      ? answer(dispatch, new Request(new URL(input, 'http://localhost'), second))
      : answer(dispatch, input, second);
  return { routes, fetch: Object.assign(fetch, { $dispatch: dispatch }) };
}
