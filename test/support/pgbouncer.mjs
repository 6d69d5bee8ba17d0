// A real PgBouncer on loopback, in front of a server from postgres.mjs.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { freePort } from './postgres.mjs';

export const pgbouncerPath = [...process.env.PATH.split(delimiter), '/usr/sbin']
  .map((folder) => join(folder, 'pgbouncer'))
  .find(existsSync);

/** `url(mode)` leads to the server's database in `transaction` or `session` mode. */
export async function startPgbouncer(server) {
  const folder = mkdtempSync(join(tmpdir(), 'sundrykit-pgbouncer-'));
  chmodSync(folder, 0o755);
  const port = await freePort();
  const target = `host=127.0.0.1 port=${server.port} dbname=postgres user=postgres password='${server.env.PGPASSWORD}'`;
  const config = join(folder, 'pgbouncer.ini');
  writeFileSync(
    config,
    `[databases]
transaction = ${target} pool_mode=transaction pool_size=3
session = ${target} pool_mode=session
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = any
`,
  );
  // It refuses to run as root.
  const user = process.getuid?.() === 0 ? ['-u', 'nobody'] : [];
  const child = spawn(pgbouncerPath, [...user, config], { stdio: ['ignore', 'ignore', 'pipe'] });
  const exited = once(child, 'exit');
  await new Promise((resolve, reject) => {
    let log = '';
    child.stderr.on('data', (text) => (log += text).includes('process up') && resolve());
    exited.then(() => reject(new Error(log)), reject);
  });
  return {
    url: (mode) => `postgres://postgres@127.0.0.1:${port}/${mode}`,
    async close() {
      child.kill('SIGKILL');
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
