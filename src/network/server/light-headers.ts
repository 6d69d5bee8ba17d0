const PLAIN_NAME = /^[\w-]+$/;
const NOT_PLAIN_VALUE = /[^ -~]|^ | $/;

const MAX_KNOWN_NAMES = 500;
let isLinked = false;
const keysByName = new Map<string, string>();

/** A name in lower case. The standard class throws for one that is not allowed. */
function keyOf(name: string): string {
  let key = keysByName.get(name);
  if (key === undefined) {
    if (!PLAIN_NAME.test(name)) new Headers().has(name);
    key = `${name}`.toLowerCase();
    if (keysByName.size < MAX_KNOWN_NAMES && key.length < 64) keysByName.set(name, key);
  }
  return key;
}

/** A value as the standard class would keep it. That class also throws for what is not allowed. */
function normalise(name: string, value: string): string {
  return typeof value === 'string' && !NOT_PLAIN_VALUE.test(value)
    ? value
    : new Headers([[name, value]]).get(name)!;
}

/**
 * Stands in for `Headers`, which on Node costs more to fill and to read than a request does to
 * parse. It is an instance of that class, and leaves to a real one whatever is rare.
 */
export class LightHeaders implements Headers {
  readonly #values = new Map<string, string>();
  #cookies: string[] | undefined;

  static create(): LightHeaders {
    // Not done on import, because the first use of `Headers` loads all of Node's `fetch`.
    if (!isLinked) Object.setPrototypeOf(this.prototype, Headers.prototype);
    isLinked = true;
    return new this();
  }

  get(name: string): string | null {
    const key = keyOf(name);
    return (key === 'set-cookie' ? this.#cookies?.join(', ') : this.#values.get(key)) ?? null;
  }

  getSetCookie(): string[] {
    return [...(this.#cookies ?? [])];
  }

  has(name: string): boolean {
    return this.get(name) !== null;
  }

  set(name: string, value: string): void {
    const text = normalise(name, value);
    const key = keyOf(name);
    if (key === 'set-cookie') this.#cookies = [text];
    else this.#values.set(key, text);
  }

  append(name: string, value: string): void {
    const text = normalise(name, value);
    const key = keyOf(name);
    if (key === 'set-cookie') return void (this.#cookies ??= []).push(text);
    const earlier = this.#values.get(key);
    const separator = key === 'cookie' ? '; ' : ', ';
    this.#values.set(key, earlier === undefined ? text : earlier + separator + text);
  }

  delete(name: string): void {
    const key = keyOf(name);
    if (key === 'set-cookie') this.#cookies = undefined;
    else this.#values.delete(key);
  }

  forEach(visit: (value: string, name: string, parent: Headers) => void, self?: unknown): void {
    for (const [name, value] of this) visit.call(self, value, name, this);
  }

  entries(): HeadersIterator<[string, string]> {
    return this.#standard().entries();
  }

  keys(): HeadersIterator<string> {
    return this.#standard().keys();
  }

  values(): HeadersIterator<string> {
    return this.#standard().values();
  }

  [Symbol.iterator](): HeadersIterator<[string, string]> {
    return this.entries();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): Headers {
    return this.#standard();
  }

  /** Names and values in turn, as Node takes them. Each `Set-Cookie` has a line of its own. */
  toList(): string[] {
    const list: string[] = [];
    for (const [name, value] of this.#values) list.push(name, value);
    this.#cookies?.forEach((cookie) => list.push('set-cookie', cookie));
    return list;
  }

  #standard(): Headers {
    const headers = new Headers([...this.#values]);
    this.#cookies?.forEach((cookie) => headers.append('set-cookie', cookie));
    return headers;
  }
}
