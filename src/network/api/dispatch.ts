import { scopeStorage } from '../../core/log/context.js';
import { isResponse } from '../../core/values/kind.js';
import { getOwn } from '../../core/values/record.js';
import { isJsonType, RESULT_HEADER } from '../http/body.js';
import { runChain, type Pending } from './chain.js';
import { Context } from './context.js';
import type { Incoming } from './incoming.js';
import { refusal, writeProblem } from './problem.js';
import type { Reply } from './reply.js';
import { createRouter, METHODS } from './router.js';
import type { FetchHandler, Handlers, Middleware, Route } from './types.js';

/** Answers a request, at once if its handler does. It does not throw, and calls `send` once. */
export type Dispatch = (incoming: Incoming, send: (reply: Reply) => void) => void;

/** The way into an API of ours, past `Request` and `Response`. A wrapped `fetch` has none. */
export const dispatchOf = (app: FetchHandler): Dispatch | undefined =>
  (app.fetch as { $dispatch?: Dispatch }).$dispatch;

const handlerFor = (handlers: Handlers, method: string): Handlers['GET'] =>
  getOwn(handlers, method) ?? (method === 'HEAD' ? handlers.GET : undefined);

function callHandler(context: Context, route: Route | undefined): unknown {
  const { method, path, incoming, response } = context;
  if (path === '*' && method === 'OPTIONS') return undefined;
  if (!route) throw refusal(404, 'NOT_FOUND', `No route matches ${path}`);
  const handlers = route.handlers as Handlers;
  // No standard request can have the method TRACE.
  const handler = handlerFor(handlers, method) ?? (method !== 'TRACE' && route.otherMethods);
  if (handler) {
    if (incoming.hasBody && Number(incoming.header('content-length')) > context.maxBodyBytes) {
      throw context.tooLarge();
    }
    return handler(context);
  }
  const allowed = METHODS.filter((name) => handlerFor(handlers, name))
    .sort()
    .join(', ');
  response.headers.set('allow', allowed);
  if (method === 'OPTIONS') return undefined;
  throw refusal(405, 'METHOD_NOT_ALLOWED', `${route.path} takes ${allowed}, not ${method}`);
}

function fail(context: Context, error: unknown): void {
  const { response } = context;
  if (isResponse(error) && !error.body?.locked) return void response.write(error);
  // That a client has left is no fault of the server's.
  const hasLeft = (error as Error | undefined)?.name === 'AbortError' && context.signal.aborted;
  const shown = hasLeft ? refusal(499, 'CANCELLED', 'The client disconnected') : error;
  writeProblem(response, shown, context.requestId);
}

/** Says what the handler returned, where a client could not tell it from the answer. */
function markResult(reply: Reply): void {
  const { result, content, status } = reply;
  const isText = typeof result === 'string' && !isJsonType(reply.contentType);
  const isNothing = result === undefined && content === null && status !== 204;
  if (!(isText || isNothing) || (status! >= 300 && status !== 304)) return;
  reply.headers.set(RESULT_HEADER, isText ? 'text' : 'none');
  if (reply.headers.has('access-control-allow-origin')) {
    reply.headers.append('access-control-expose-headers', RESULT_HEADER);
  }
}

function finish(context: Context): Reply {
  const { response } = context;
  const status = response.status!;
  if (!(status >= 200 && status < 600) && !response.upgrade) {
    const message = `The status must be from 200 to 599, got ${status}`;
    return failed(context, refusal(500, 'INVALID_ARGUMENT', message));
  }
  if (status === 204 || status === 205 || status === 304) response.dropBody();
  if (status === 401 && !response.headers.has('www-authenticate')) {
    response.headers.set('www-authenticate', 'Bearer');
  }
  markResult(response);
  return response;
}

function failed(context: Context, error: unknown): Reply {
  scopeStorage().run(context, () => fail(context, error));
  return finish(context);
}

/** `fallback` is the middleware for requests that no route matches. */
export function createDispatch(
  routes: readonly Route[],
  fallback: readonly Middleware[],
): Dispatch {
  const match = createRouter(routes);

  function run(context: Context): Pending {
    let route: Route | undefined;
    let fault: unknown = context.incoming.fault;
    try {
      route = match(context.path, context.params);
    } catch (error) {
      fault = error;
    }
    context.found.maxBodyBytes = route?.maxBodyBytes ?? context.maxBodyBytes;
    return runChain(context, route?.middleware ?? fallback, () => {
      if (fault) throw fault;
      return callHandler(context, route);
    });
  }

  // `send` runs outside the log scope, which the connection's next request must not inherit.
  return (incoming, send) => {
    const context = new Context(incoming);
    let pending: Pending;
    try {
      pending = scopeStorage().run(context, () => run(context));
    } catch (error) {
      return send(failed(context, error));
    }
    if (!pending) return send(finish(context));
    pending.then(
      () => send(finish(context)),
      (error) => send(failed(context, error)),
    );
  };
}
