import { EventEmitter, on } from 'node:events';
import { sql } from 'sundrykit/db';
import { createApi, route, sse, validate } from 'sundrykit/network';
import { sendFile } from 'sundrykit/network/server';
import { z } from 'zod';

const Id = z.int32().min(0);
const Note = z
  .object({ id: Id, text: z.string(), created: z.date(), fileName: z.string().nullable() })
  .meta({ id: 'Note' });
const Page = z.object({ notes: z.array(Note), next: Id.optional() });
const Paging = z.object({ before: Id.optional(), limit: z.int().min(1).max(100).default(10) });
// PostgreSQL's text cannot hold a NUL.
const Draft = z.object({ text: z.string().regex(/^[^\0]{1,2000}$/), file: z.file().optional() });
const Resume = {
  query: z.object({ after: Id }),
  headers: z.object({ 'last-event-id': Id.optional() }),
};

const COLUMNS = sql`id, text, created, file_name AS "fileName"`;

/** The routes of a user's notes. */
export async function notesApi(db, signedIn) {
  // The news goes through the database, so it reaches the readers of every process.
  const news = new EventEmitter().setMaxListeners(0);
  const wakeAll = () => news.eventNames().forEach((name) => news.emit(name));
  await db.listen('notes', (owner) => news.emit(`of ${owner}`), { onReconnect: wakeAll });

  async function list({ locals, query: { before, limit } }) {
    const rows = await db.queryMultiple(sql`
      SELECT ${COLUMNS} FROM notes
      WHERE owner = ${locals.user} ${before === undefined ? sql`` : sql`AND id < ${before}`}
      ORDER BY id DESC LIMIT ${limit + 1}`);
    return { notes: rows.slice(0, limit), next: rows[limit] && rows[limit - 1].id };
  }

  const add = ({ locals: { user }, body: { text, file } }) =>
    db.transaction(async (tx) => {
      // One writer at a time, so that a user's notes appear in the order of their ids.
      await tx.query(sql`SELECT FROM users WHERE name = ${user} FOR UPDATE`);
      await tx.query(sql`SELECT pg_notify('notes', ${user})`);
      const row = { owner: user, text, file, file_name: file?.name };
      return tx.queryOne(sql`INSERT INTO notes ${sql.values(row)} RETURNING ${COLUMNS}`);
    });

  async function download({ locals, params }) {
    // With no row, queryOne's error is a 404.
    const { file, name } = await db.queryOne(sql`
      SELECT file, file_name AS name FROM notes
      WHERE id = ${params.id} AND owner = ${locals.user} AND file IS NOT NULL`);
    return sendFile(file, { name, download: true });
  }

  const follow = ({ locals: { user }, query, headers }) =>
    sse(
      async function* ({ signal }) {
        const changes = on(news, `of ${user}`, { signal });
        let last = headers['last-event-id'] ?? query.after;
        do {
          const fresh = sql`SELECT ${COLUMNS} FROM notes WHERE owner = ${user} AND id > ${last} ORDER BY id`;
          for (const note of await db.queryMultiple(fresh))
            yield { id: (last = note.id), data: note };
        } while (await changes.next());
      },
      { retry: 500 },
    );

  const sends = (type) => ({ responses: { 200: { content: { [type]: {} } } } });
  return createApi(
    [
      route('/', {
        GET: validate({ query: Paging, response: Page }, list),
        POST: validate({ form: Draft, responses: { 201: Note } }, add),
      }),
      route('/:id/file', {
        GET: validate({ params: z.object({ id: Id }), operation: sends('*/*') }, download),
      }),
      route('/live', {
        GET: validate({ ...Resume, operation: sends('text/event-stream') }, follow),
      }),
    ],
    { middleware: [signedIn], maxBodyBytes: 10_000_000 },
  );
}
