// Requests a second. Each server has a process, and this one loads it. Arguments name the cases to run.
import { deepStrictEqual, ok } from 'node:assert';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { medianTimes } from './compare.mjs';

const CONNECTIONS = 50;
const LINE_FEED = 0x0a;

const folder = mkdtempSync(join(tmpdir(), 'sundrykit-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
writeFileSync(join(folder, 'small.css'), `${'a'.repeat(4095)}}`);
writeFileSync(join(folder, 'large.js'), `${'a'.repeat(1_048_575)}}`);

const FRAMEWORKS = ['hono', 'fastify'];
const CASES = {
  json: { label: 'JSON route', target: 1 },
  async: { label: 'async handler', target: 1 },
  post: {
    label: 'validated POST',
    target: 1,
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ title: 'Some Post', rating: 4, tags: ['news', 'sport'] }),
  },
  html: { label: 'HTML reply', target: 1 },
  middleware: {
    label: 'CORS and one middleware',
    target: 0.95,
    headers: { origin: 'https://app.example' },
  },
  response: { label: 'returned Response', target: 0.6 },
  small: { label: 'file of 4 KB', target: 1, path: '/small.css', peers: ['sirv'], batch: 2000 },
  large: { label: 'file of 1 MB', target: 1, path: '/large.js', peers: ['sirv'], batch: 150 },
};

async function startServer(name, kind) {
  const child = fork(new URL('network-server.mjs', import.meta.url), [name, kind, folder], {
    execArgv: ['--expose-gc'],
  });
  const [port] = await once(child, 'message');
  const { path = '/posts/12345', method = 'GET', headers = {}, body = '' } = CASES[kind] ?? {};
  const response = await fetch(`http://127.0.0.1:${port}${path}`, {
    method,
    headers,
    body: body || null,
  });
  ok(response.ok);
  const marks = ['access-control-allow-origin', 'x-served-by'].map((n) => response.headers.get(n));
  const answer = { text: await response.text(), marks };
  const lines = Object.entries({
    host: '127.0.0.1',
    accept: '*/*',
    ...headers,
    ...(body && { 'content-length': body.length }),
  });
  const request = Buffer.from(
    `${method} ${path} HTTP/1.1\r\n${lines.map((line) => `${line.join(': ')}\r\n`).join('')}\r\n${body}`,
  );
  const memory = async () => (child.send('memory'), (await once(child, 'message'))[0]);
  return { port, request, answer, memory, stop: () => child.disconnect() };
}

/** One request at a time on each connection. It reads little, so that the server sets the pace. */
function load({ port, request, answer }, requests) {
  const lastByte = answer.text.charCodeAt(answer.text.length - 1);
  // An answer in chunks ends with an empty one.
  const isEnd = (bytes, length) =>
    bytes[length - 1] === lastByte ||
    (bytes[length - 1] === LINE_FEED &&
      /(^|\n)0\r\n\r\n$/.test(bytes.latin1Slice(Math.max(length - 6, 0), length)));
  const buffer = Buffer.alloc(262_144);
  const useConnection = () =>
    new Promise((resolve, reject) => {
      const next = () => (requests-- > 0 ? socket.write(request) : socket.end());
      const callback = (length, bytes) => {
        if (bytes[0] === 0x48 && bytes[9] !== 0x32) reject(new Error('The status is not 2xx'));
        if (isEnd(bytes, length)) next();
      };
      const socket = connect(
        { port, host: '127.0.0.1', noDelay: true, onread: { buffer, callback } },
        next,
      );
      socket.on('close', resolve).on('error', reject);
    });
  return Promise.all(Array.from({ length: CONNECTIONS }, useConnection));
}

async function speed(kind) {
  const { label, target, peers = FRAMEWORKS, batch = 4000 } = CASES[kind];
  const servers = await Promise.all(['sundrykit', ...peers].map((name) => startServer(name, kind)));
  for (const { answer } of servers) deepStrictEqual(answer, servers[0].answer);
  const jobs = servers.map((server) => () => load(server, batch));
  const [ours, ...rates] = (await medianTimes(jobs, { warmups: 6 })).map((ms) =>
    Math.round((batch / ms) * 1000),
  );
  const ratio = ours / Math.max(...rates);
  const others = peers.map((peer, index) => `${peer} ${rates[index]}`).join(', ');
  const verdict = `target ${target}x ${ratio >= target ? 'met' : 'MISSED'}`;
  console.log(`  ${label}: ${ratio.toFixed(2)}x (${ours} a second; ${others}), ${verdict}`);
  for (const server of servers) server.stop();
}

async function memory(kind) {
  const server = await startServer('sundrykit', kind);
  const samples = [];
  await load(server, 50_000);
  for (let step = 0; step <= 5; step++) {
    if (step > 0) await load(server, 100_000);
    samples.push(await server.memory());
  }
  const series = (key) => samples.map((sample) => (sample[key] / 1e6).toFixed(1)).join(' ');
  console.log(
    `  ${kind}, MB at each 100,000 requests: heap ${series('heapUsed')}, resident ${series('rss')}`,
  );
  server.stop();
}

const parts = process.argv.length > 2 ? process.argv.slice(2) : [...Object.keys(CASES), 'memory'];
for (const part of parts) {
  if (part === 'memory') await memory('json').then(() => memory('scoped'));
  else await speed(part);
}
