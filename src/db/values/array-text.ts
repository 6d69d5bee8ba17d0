/** Reads an array as PostgreSQL prints it, such as `{a,"b c",NULL}` or `[0:1]={{1},{2}}`. */
export function parseArray(
  text: string,
  parseItem: (text: string) => unknown,
  delimiter: string,
): unknown[] {
  let at = text.indexOf('{');

  function readQuoted(): string {
    const start = ++at;
    while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
    return text.slice(start, at++).replace(/\\(.)/gs, '$1');
  }

  function readItem(): unknown {
    if (text[at] === '{') return readList();
    if (text[at] === '"') return parseItem(readQuoted());
    const start = at;
    while (at < text.length && text[at] !== delimiter && text[at] !== '}') at++;
    const bare = text.slice(start, at);
    return bare === 'NULL' ? null : parseItem(bare);
  }

  function readList(): unknown[] {
    const items: unknown[] = [];
    for (at++; at < text.length && text[at] !== '}';) {
      items.push(readItem());
      if (text[at] === delimiter) at++;
    }
    at++;
    return items;
  }

  return readList();
}
