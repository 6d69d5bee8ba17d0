import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { connect } from 'node:net';
import { createLogger, setLogger } from 'sundrykit';
import { createApi, createClient } from 'sundrykit/network';
import { serve } from 'sundrykit/network/server';
import { onTestFinished } from 'vitest';

/** Serves routes until the test ends. */
export async function start(routes, apiOptions = {}, serveOptions = {}) {
  const api = createApi(routes, apiOptions);
  const server = await serve(api, { closeTimeout: 0, ...serveOptions });
  onTestFinished(() => server.close());
  const call = (path, init = {}) => fetch(server.url + path, { redirect: 'manual', ...init });
  const json = async (path, init = {}) => (await call(path, init)).json();
  return { api, server, url: server.url, call, json };
}

/** A server that owes nothing to ours. It records its requests. */
export async function plainServer(handler) {
  const requests = [];
  const server = createServer((request, response) => {
    handler(request, response, requests.push(request));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

/** A socket that has sent some text. `closed` gives all that came back. */
export function openSocket(url, text = '') {
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  let received = '';
  socket.on('data', (chunk) => (received += chunk)).on('error', () => {});
  socket.write(text);
  onTestFinished(() => void socket.destroy());
  const closed = new Promise((resolve) => socket.on('close', () => resolve(received)));
  return { socket, closed, received: () => received };
}

/** Sends a request exactly as written, which `fetch` would not. */
export const rawRequest = (url, line, headers = 'Host: localhost') =>
  openSocket(url, `${line} HTTP/1.1\r\n${headers}\r\nConnection: close\r\n\r\n`).closed;

/** A logger that the SDK writes to as well, until the test ends. */
export function captureLog() {
  const lines = [];
  const log = createLogger({ write: (line) => lines.push(JSON.parse(line)) });
  setLogger(log);
  onTestFinished(() => setLogger(undefined));
  return { log, lines };
}

export const postJson = (value) => ({
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(value),
});

/** The ways to reach an API: over a socket, and through its standard handler. */
export const WAYS = ['serve', 'api.fetch'];

/** As `start`, but `call`, `json` and `client` go the given way. */
export async function reach(way, routes, apiOptions = {}) {
  const { api, url, call: overSocket } = await start(routes, apiOptions);
  const call = way === 'serve' ? overSocket : api.fetch;
  return {
    call,
    json: async (path, init = {}) => (await call(path, init)).json(),
    client: (options = {}) => createClient(way === 'serve' ? url : api, options),
  };
}

/** A request by Node's own client, which neither decodes the body nor tidies the path. */
export async function plainRequest(url, path, { method = 'GET', headers = {} } = {}) {
  const [response] = await once(request(url, { path, method, headers }).end(), 'response');
  const body = Buffer.concat(await response.toArray());
  return { status: response.statusCode, headers: response.headers, body };
}
