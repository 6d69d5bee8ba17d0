/** What a server's status page says about your address. */
export interface OverpassStatus {
  /** How many slots you have, or 0 for no limit. */
  readonly rateLimit: number;
  /** How many are free now. */
  readonly available: number;
  /** How many of your queries are running. */
  readonly running: number;
  /** The milliseconds until a slot is free: 0 if one is, and undefined if all have running queries. */
  readonly wait: number | undefined;
}

export function parseStatus(text: string): OverpassStatus | undefined {
  const limit = /^Rate limit: (\d+)/m.exec(text);
  if (!limit) return undefined;
  const rateLimit = Number(limit[1]);
  const available = Number(/^(\d+) slots? available now/m.exec(text)?.[1] ?? 0);
  const waits = Array.from(
    text.matchAll(/^Slot available after: .* in (-?\d+) seconds/gm),
    ([, seconds]) => Math.max(Number(seconds) * 1000, 0),
  );
  const wait = available || !rateLimit ? 0 : waits.sort((a, b) => a - b)[0];
  return { rateLimit, available, running: text.match(/^\d+\t\d+/gm)?.length ?? 0, wait };
}

const ENTITIES: Readonly<Record<string, string>> = { quot: '"', lt: '<', gt: '>', amp: '&' };

/** The messages of an error page, without the licence notice that comes before them. */
export function errorsOnPage(page: string): string {
  return Array.from(page.slice(0, 20_000).matchAll(/>Error<\/strong>:([^<]*)/g), ([, text]) =>
    text.trim(),
  )
    .join(' ')
    .replace(/&(quot|lt|gt|amp);/g, (_, name: string) => ENTITIES[name]);
}
