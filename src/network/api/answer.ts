import { iterate } from '../../core/async/iterate.js';
import { nextTurn } from '../../promise/timer.js';
import type { Dispatch } from './dispatch.js';
import { hostFault } from './host.js';
import type { Incoming } from './incoming.js';
import type { Reply } from './reply.js';
import type { WorkerContext, WorkerEnv } from './types.js';

/** What the host passes beside a request. Deno's and Bun's second argument know the connection. */
interface HostArguments {
  readonly env?: WorkerEnv & {
    readonly remoteAddr?: { readonly hostname?: string };
    requestIP?(request: Request): { readonly address: string } | null;
  };
  readonly ctx?: WorkerContext;
}

/** Drops the body. Without one, Deno and Bun would say that its length is 0. */
function prepareHead(reply: Reply): void {
  const { content, headers } = reply;
  if (content === null) return;
  reply.dropBody();
  if (typeof content === 'string' || 'length' in content) {
    headers.set('content-length', `${new Blob([content as BlobPart]).size}`);
  } else if (!headers.has('content-length')) {
    // Bun measures a stream that ends at once.
    reply.content = new ReadableStream({ pull: (stream) => nextTurn().then(() => stream.close()) });
  }
}

/** Answers a standard request. */
export async function answer(
  dispatch: Dispatch,
  request: Request,
  { env, ctx }: HostArguments = {},
): Promise<Response> {
  const { method, headers, body, url } = request;
  // Deno joins the header to the target unchecked, so a path in it would choose the route.
  const fault = hostFault(headers.get('host') ?? 'localhost');
  const { origin, pathname, search } = new URL(fault ? 'http://localhost' : url);
  const incoming: Incoming = {
    method,
    origin,
    // Deno puts a slash before the target of `OPTIONS *`.
    path: method === 'OPTIONS' && pathname === '/*' ? '*' : pathname,
    search,
    fault,
    get signal() {
      return request.signal;
    },
    get remoteAddress() {
      return env?.remoteAddr?.hostname ?? env?.requestIP?.(request)?.address;
    },
    env,
    ctx,
    hasBody: !!body,
    header: (name) => headers.get(name) ?? undefined,
    headerList: () => headers,
    chunks: () => iterate(body!),
    toRequest: (init) => (init ? new Request(request, init) : request),
  };
  const reply = await new Promise<Reply>((send) => dispatch(incoming, send));
  if (method === 'HEAD') prepareHead(reply);
  const init = { status: reply.status, headers: reply.allHeaders() };
  return reply.upgrade ?? new Response(reply.content as BodyInit, init);
}
