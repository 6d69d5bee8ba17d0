// A notes service: node docs/examples/notes-service/main.mjs
// It keeps its data in embedded PostgreSQL, in the folder NOTES_DATA, unless DATABASE_URL is set.
import { createLogger, setLogger } from 'sundrykit';
import { createDb } from 'sundrykit/db';
import { checkOrigin, compress, createApi, mount, openApi, route } from 'sundrykit/network';
import { serve, serveFiles } from 'sundrykit/network/server';
import { createAccounts } from './accounts.mjs';
import { notesApi } from './notes.mjs';

const { DATABASE_URL, NOTES_DATA = '.cache/notes-data', PORT = 3000 } = process.env;
setLogger(createLogger());

const db = createDb(DATABASE_URL ? { url: DATABASE_URL } : { embedded: NOTES_DATA });
await db.migrate(new URL('migrations', import.meta.url));

const accounts = await createAccounts(db);
const api = createApi([
  mount('/api', accounts.api),
  mount('/api/notes', await notesApi(db, accounts.signedIn)),
]);
const description = openApi(api, {
  title: 'Notes',
  version: '1.0.0',
  securitySchemes: { session: { type: 'apiKey', in: 'cookie', name: 'session' } },
  security: [{ session: [] }],
});
const site = createApi(
  [
    mount('/', api),
    route('/openapi.json', { GET: () => description }),
    mount('/', serveFiles(new URL('public', import.meta.url))),
  ],
  { middleware: [checkOrigin(), compress()] },
);

const server = await serve(site, { port: Number(PORT) });
console.log(`Notes are at ${server.url}`);
for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, () => server.close().then(() => db.close()));
}
