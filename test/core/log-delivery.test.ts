import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { createLogger } from 'sundrykit';
import { describe, expect, test } from 'vitest';
import { root, run } from '../support/processes.js';

const START = "import { createLogger } from 'sundrykit'; const log = createLogger();";
const argsOf = (code) => ['--input-type=module', '-e', START + code];

describe('through a pipe', () => {
  test.each([
    ['process.exit', 'process.exit(1)'],
    ['an uncaught error', 'throw new Error("boom")'],
  ])('a slow reader gets every line before %s, in order', async (_, ending) => {
    const code = `for (let i = 0; i < 5000; i++) i % 7 ? log.info({ i }, 'é') : console.log(JSON.stringify({ i }));
      log.fatal({ i: 5000, long: 'é'.repeat(300_000) }); ${ending}`;
    const child = spawn(process.execPath, argsOf(code), { cwd: root });
    child.stdout.on('readable', () => {});
    await sleep(700);
    const lines = (await text(child.stdout)).trim().split('\n');
    expect(lines.map((line) => JSON.parse(line).i)).toEqual([...Array(5001).keys()]);
  });

  test('a reader that has gone does not end the program', async () => {
    const code = `log.info('first'); process.stdin.once('data', async () => {
      for (let i = 0; i < 100; i++) log.info('more');
      await log.flush(); console.error('went on'); });`;
    const child = spawn(process.execPath, argsOf(code), { cwd: root });
    await once(child.stdout, 'data');
    await once(child.stdout.destroy(), 'close');
    child.stdin.end('go');
    const [said, [status]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
    expect([said, status]).toEqual(['went on\n', 0]);
  });
});

test.runIf(process.platform === 'linux')('flush tells of a full disk', async () => {
  const code = "log.info('lost'); await log.flush().catch((error) => console.error(error.code));";
  const args = ['-c', '"$0" "$@" > /dev/full', process.execPath, ...argsOf(code)];
  expect(await run('sh', args)).toMatchObject({ status: 0, stderr: 'ENOSPC\n' });
});

function capture(options = {}) {
  const lines = [];
  return {
    lines,
    log: createLogger({ ...options, write: (line) => lines.push(JSON.parse(line)) }),
  };
}

test("Node's requests and responses are short, and hold no secret", async () => {
  const { lines, log } = capture({ redact: ['x-pin'] });
  const server = createServer((request, response) => {
    response.setHeader('set-cookie', 'id=hunter2').statusCode = 201;
    log.info(request, 'in');
    log.info({ deep: [{ request }] });
    log.info(response.end());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const headers = { Authorization: 'hunter2', 'X-Pin': 'hunter2', Accept: 'a/b' };
  const url = `http://127.0.0.1:${server.address().port}/a?page=2&access_token=hunter2`;
  const outgoing = get(url, { headers, agent: false });
  const [incoming] = await once(outgoing, 'response');
  log.info({ outgoing, incoming: incoming.resume() });
  server.close();

  const req = {
    method: 'GET',
    url: '/a?page=2&access_token=[Redacted]',
    headers: { accept: 'a/b' },
  };
  expect(lines).toMatchObject([
    { req, msg: 'in' },
    { deep: [{ request: req }] },
    { res: { statusCode: 201 } },
    { outgoing: req, incoming: { statusCode: 201 } },
  ]);
  expect(JSON.stringify(lines)).not.toContain('hunter2');
  expect(JSON.stringify(lines).length).toBeLessThan(2000);
});

test("so are Fetch's", () => {
  const { lines, log } = capture();
  log.info(new Request('http://127.0.0.1/a', { method: 'PUT', headers: { cookie: 'hunter2' } }));
  log.info({ reply: new Response('', { status: 404 }) });
  expect(lines).toMatchObject([
    { req: { method: 'PUT', url: 'http://127.0.0.1/a', headers: { cookie: '[Redacted]' } } },
    { reply: { statusCode: 404 } },
  ]);
});

test('serializers reshape fields and bindings, before redaction', () => {
  const serializers = { user: ({ id, pin }) => ({ id, pin }), bad: () => JSON.parse('{') };
  const { lines, log } = capture({ serializers, redact: ['pin'] });
  const child = log.child({ user: { id: 1, pin: 2, more: 3 } }, { serializers: { n: String } });
  child.info({ n: 5, bad: 1, constructor: 'kept' });
  expect(lines[0].user).toEqual({ id: 1, pin: '[Redacted]' });
  expect(lines[0]).toMatchObject({ n: '5', bad: '[Unreadable]', constructor: 'kept' });
});

test('an error has the type of its class, and a level any letter case', () => {
  const { lines, log } = capture({ level: 'ERROR' });
  log.warn('dropped');
  log.error(new (class DbError extends Error {})('boom'));
  expect(lines).toMatchObject([{ err: { type: 'DbError' } }]);
});
