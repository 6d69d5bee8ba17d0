import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pino from 'pino';
import { createLogger } from '../../dist/esm/core/index.js';
import { compare } from './compare.mjs';

const LINES = 50_000;
let lastLine;
let bytes = 0;

/** The sink of both loggers. It measures each line, as a real one must, which flattens it. */
function write(line) {
  bytes += Buffer.byteLength(line);
  lastLine = line;
}

const cases = {
  'a message': (log) => log.info('request finished'),
  'flat fields': (log, i) => log.info({ id: i, path: '/orders', ok: true, ms: 12.5 }, 'finished'),
  'nested fields': (log, i) =>
    log.info({ user: { id: i, name: 'Ada', roles: ['admin', 'dev'] }, page: { n: 2 } }, 'finished'),
  'redacted fields': (log, i) => log.info({ user: { id: i, password: 'secret' } }, 'signed in'),
};

for (const [name, logOnce] of Object.entries(cases)) {
  const options = {
    name: 'shop',
    ...(name.startsWith('redacted') && { redact: ['user.password'] }),
  };
  const job = (log) => () => {
    for (let i = 0; i < LINES; i++) logOnce(log, i);
    return { ...JSON.parse(lastLine), time: 0, wrote: bytes > 0 };
  };
  await compare(name, {
    target: 1,
    ours: job(createLogger({ ...options, write }).child({ region: 'eu' })),
    peers: { pino: job(pino(options, { write }).child({ region: 'eu' })) },
  });
}

const MAKERS = {
  ours: `(await import('${import.meta.resolve('../../dist/esm/core/index.js')}')).createLogger`,
  pino: `(await import('${import.meta.resolve('pino')}')).default`,
};
const folder = mkdtempSync(join(tmpdir(), 'sundrykit-bench-'));

/** Logs to standard output in a new process. It gives the bytes that arrived, and the loop's time. */
async function logTo(sink, maker) {
  const code = `const log = ${maker}({ name: 'shop' });
    const start = performance.now();
    for (let i = 0; i < ${LINES}; i++) log.info({ id: i, path: '/orders', ok: true }, 'finished');
    process.on('exit', () => console.error(performance.now() - start));`;
  const file = join(folder, 'log');
  const fd = openSync(file, 'w');
  const stdio = ['ignore', sink === 'file' ? fd : 'pipe', 'pipe'];
  const child = spawn(process.execPath, ['--input-type=module', '-e', code], { stdio });
  let [size, time] = [0, ''];
  child.stdout?.on('data', (chunk) => (size += chunk.length));
  child.stderr.on('data', (chunk) => (time += chunk));
  await once(child, 'close');
  closeSync(fd);
  return { bytesPerLine: (size || statSync(file).size) / LINES, time: Number(time) };
}

for (const sink of ['file', 'pipe']) {
  const times = { ours: [], pino: [] };
  for (let run = 0; run < 7; run++) {
    const [ours, theirs] = [await logTo(sink, MAKERS.ours), await logTo(sink, MAKERS.pino)];
    // The two process ids may differ in length.
    if (Math.abs(ours.bytesPerLine - theirs.bytesPerLine) > 4) throw new Error('Lines are missing');
    times.ours.push(ours.time);
    times.pino.push(theirs.time);
  }
  const [ours, theirs] = Object.values(times).map((list) => list.sort((a, b) => a - b)[3]);
  const both = `${ours.toFixed(0)} ms against ${theirs.toFixed(0)} ms`;
  console.log(`  standard output as a ${sink}: ${(theirs / ours).toFixed(2)}x pino (${both})`);
}
rmSync(folder, { recursive: true });
