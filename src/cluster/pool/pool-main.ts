// A program of its own: the member of a WorkerPool, which answers with a module's functions.
import { pathToFileURL } from 'node:url';
import { ClusterMember } from '../cluster-member.js';
import { MODULE_VARIABLE } from './module-variable.js';

const member = new ClusterMember({ autoReady: false });

function serve(namespace: Record<string, unknown>): void {
  // Node finds only some of a CommonJS module's names. All of them are in its default export.
  const isObject = typeof namespace.default === 'object';
  const exported = { ...(isObject && (namespace.default as object)), ...namespace };
  for (const [name, task] of Object.entries(exported)) {
    if (typeof task === 'function') member.ipc.handle(name, (args: unknown[]) => task(...args));
  }
  member.ready();
}

import(pathToFileURL(process.env[MODULE_VARIABLE]!).href).then(serve, (error) =>
  member.fail(error),
);
