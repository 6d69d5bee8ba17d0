import { createDb } from 'sundrykit/db';
import { createApi, route } from 'sundrykit/network';
import { serve } from 'sundrykit/network/server';
import { plain } from './terminal.mjs';

function toRow({ card, book, person }, id) {
  const [emails, phones] = [card.emails, card.phones].map((list = []) =>
    list.map(({ value }) => plain(value)),
  );
  const shown = card.formattedName.trim() || card.organization?.name || emails[0] || phones[0];
  return { id, person, book: plain(book), name: plain(shown || '(no name)'), emails, phones };
}

/** Puts the cards in an embedded PostgreSQL, and gets them back from an HTTP API, as an app would. */
export async function storeAndFetch(entries, onProgress) {
  onProgress({ done: 0, total: entries.length });
  const db = createDb({ embedded: true });
  const list = () => db.queryMultiple('SELECT * FROM contacts ORDER BY id');
  const server = await serve(createApi([route('/contacts', { GET: list })]));
  try {
    await db.query(
      'CREATE TABLE contacts (id int PRIMARY KEY, person int, book text, name text, emails text[], phones text[])',
    );
    await db.insertMany('contacts', entries.map(toRow), { onProgress });
    const response = await fetch(`${server.url}/contacts`);
    if (!response.ok) throw new Error(`The server answered ${response.status}`);
    return await response.json();
  } finally {
    await server.close();
    await db.close();
  }
}
