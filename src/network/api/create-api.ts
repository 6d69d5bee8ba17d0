import { iterate } from '../../core/async/iterate.js';
import { invalidArgument } from '../../core/checks/check.js';
import { isUrl } from '../../core/values/kind.js';
import { createDispatch, type Dispatch } from './dispatch.js';
import { hostFault } from './host.js';
import { checkRouteOptions } from './router.js';
import type { Api, Route, RouteOptions, WorkerContext, WorkerEnv } from './types.js';

/** What the host passes beside a request. Deno's second argument has the connection's address. */
interface HostArguments {
  readonly env?: WorkerEnv & { readonly remoteAddr?: { readonly hostname?: string } };
  readonly ctx?: WorkerContext;
}

async function answer(
  dispatch: Dispatch,
  request: Request,
  { env, ctx }: HostArguments = {},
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
    remoteAddress: env?.remoteAddr?.hostname,
    env,
    ctx,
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
  const fetch = async (
    input: Request | string | URL,
    second?: object,
    ctx?: WorkerContext,
  ): Promise<Response> =>
    typeof input === 'string' || isUrl(input)
      ? answer(dispatch, new Request(new URL(input, 'http://localhost'), second))
      : answer(dispatch, input, { env: second as WorkerEnv, ctx });
  return { routes, fetch: Object.assign(fetch, { $dispatch: dispatch }) };
}
