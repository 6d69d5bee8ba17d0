import { scopeStorage } from '../../core/log/context.js';
import { getOwn } from '../../core/values/record.js';
import { isThenable, markHandled } from '../../promise/thenable.js';
import { Context, type Incoming } from './context.js';
import { refusal, writeProblem } from './problem.js';
import type { Reply } from './reply.js';
import { createRouter, METHODS } from './router.js';
import type { FetchHandler, Handlers, Middleware, Route } from './types.js';

/** Answers a request, at once if its handler does. It neither throws nor rejects. */
export type Dispatch = (incoming: Incoming) => Reply | Promise<Reply>;

/** The way into an API of ours, past `Request` and `Response`. A wrapped `fetch` has none. */
export const dispatchOf = (app: FetchHandler): Dispatch | undefined =>
  (app.fetch as { $dispatch?: Dispatch }).$dispatch;

const handlerFor = (handlers: Handlers, method: string): Handlers['GET'] =>
  getOwn(handlers, method) ?? (method === 'HEAD' ? handlers.GET : undefined);

function callHandler(context: Context, route: Route | undefined): unknown {
  const { method, incoming, response } = context;
  if (!route) throw refusal(404, 'NOT_FOUND', `No route matches ${context.path}`);
  const handlers = route.handlers as Handlers;
  const handler = handlerFor(handlers, method);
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

async function runMiddleware(
  context: Context,
  middleware: readonly Middleware[],
  last: () => unknown,
  index = 0,
): Promise<void> {
  let rest: Promise<void> | undefined;
  const next = (): Promise<void> =>
    (rest = markHandled(runMiddleware(context, middleware, last, index + 1)));
  const result = await (index < middleware.length ? middleware[index](context, next) : last());
  // Middleware that did not wait for `next`, or swallowed its error, must not make it a 204.
  if (rest && result === undefined && !context.response.status) await rest;
  context.response.write(result);
}

function fail(context: Context, error: unknown): Reply {
  // That a client has left is no fault of the server's.
  const hasLeft = (error as Error | undefined)?.name === 'AbortError' && context.signal.aborted;
  const shown = hasLeft ? refusal(499, 'CANCELLED', 'The client disconnected') : error;
  writeProblem(context.response, shown, context.requestId);
  return context.response;
}

function finish({ response }: Context, result: unknown): Reply {
  response.write(result);
  const status = response.status!;
  if (!(status >= 200 && status < 600) && !response.upgrade) {
    throw refusal(500, 'INVALID_ARGUMENT', `The status must be from 200 to 599, got ${status}`);
  }
  if (status === 204 || status === 205 || status === 304) response.dropBody();
  return response;
}

/** `fallback` is the middleware for requests that no route matches. */
export function createDispatch(
  routes: readonly Route[],
  fallback?: readonly Middleware[],
): Dispatch {
  const match = createRouter(routes);

  function run(context: Context): unknown {
    let route: Route | undefined;
    let fault: unknown = context.incoming.fault;
    try {
      route = match(context.path, context.params);
    } catch (error) {
      fault = error;
    }
    context.maxBodyBytes = route?.maxBodyBytes ?? context.maxBodyBytes;
    const last = (): unknown => {
      if (fault) throw fault;
      return callHandler(context, route);
    };
    const middleware = route ? route.middleware : fallback;
    return middleware?.length ? runMiddleware(context, middleware, last) : last();
  }

  function answer(context: Context): Reply | Promise<Reply> {
    try {
      const result = run(context);
      return isThenable(result) ? answerLater(context, result) : finish(context, result);
    } catch (error) {
      return fail(context, error);
    }
  }

  return (incoming) => {
    const context = new Context(incoming);
    return scopeStorage().run(context, () => answer(context));
  };
}

async function answerLater(context: Context, result: PromiseLike<unknown>): Promise<Reply> {
  try {
    return finish(context, await result);
  } catch (error) {
    return fail(context, error);
  }
}
