// Regular expressions over any symbols, matched by derivatives: a state is what is left of the
// expression. Nothing backtracks, and `{1,9999}` is counted down rather than unrolled.

type Shape<S> =
  | { kind: 'done' }
  | { kind: 'symbol'; accepts: (symbol: S) => boolean; example?: S }
  | { kind: 'then'; head: State<S>; tail: State<S> }
  | { kind: 'either' | 'all'; parts: readonly State<S>[] }
  | { kind: 'repeat'; body: State<S>; min: number; max: number };

export type State<S> = Shape<S> & {
  readonly id: number;
  /** Whether the input may end here. */
  readonly isFinal: boolean;
  /** A number that states share if they differ only in their counts. */
  readonly outline: number;
  readonly next: Map<S, State<S>>;
};

// Each value of a large count is a state, so what is remembered must be dropped now and then.
const MOST_REMEMBERED = 50_000;

function outlineOf<S>(shape: Shape<S>, id: number): number {
  if (shape.kind === 'repeat') return ~shape.body.id;
  if (shape.kind !== 'then') return id;
  return (Math.imul(shape.head.outline, 1_000_003) + Math.imul(shape.tail.outline, 8191) + 1) | 0;
}

/** Whether `wide` is `narrow` with counts that allow as much or more. */
function includes<S>(wide: State<S>, narrow: State<S>): boolean {
  if (wide === narrow) return true;
  if (wide.kind === 'then' && narrow.kind === 'then')
    return includes(wide.head, narrow.head) && includes(wide.tail, narrow.tail);
  if (wide.kind !== 'repeat' || narrow.kind !== 'repeat') return false;
  return wide.body === narrow.body && wide.min <= narrow.min && wide.max >= narrow.max;
}

/** Makes states, and gives equal expressions the same one so that steps are remembered. */
export class Automaton<S> {
  private readonly states = new Map<string, State<S>>();
  private lastId = 0;
  private remembered = 0;
  readonly done = this.intern('done', true, { kind: 'done' });
  readonly failed = this.intern('failed', false, { kind: 'either', parts: [] });

  symbol(accepts: (symbol: S) => boolean, example?: S): State<S> {
    return this.intern(`#${this.lastId}`, false, { kind: 'symbol', accepts, example });
  }

  sequence(parts: readonly State<S>[]): State<S> {
    return parts.reduceRight((tail, head) => this.join(head, tail), this.done);
  }

  either(options: readonly State<S>[]): State<S> {
    const flat = options.flatMap((state) => (state.kind === 'either' ? state.parts : [state]));
    const parts = this.withCountsMerged(flat).sort((a, b) => a.id - b.id);
    if (parts.length < 2) return parts[0] ?? this.failed;
    const isFinal = parts.some((part) => part.isFinal);
    return this.intern(parts.map(({ id }) => id).join('|'), isFinal, { kind: 'either', parts });
  }

  /** Each part once, in any order. */
  all(parts: readonly State<S>[]): State<S> {
    if (parts.length < 2) return parts[0] ?? this.done;
    const isFinal = parts.every((part) => part.isFinal);
    return this.intern(parts.map(({ id }) => id).join('&'), isFinal, { kind: 'all', parts });
  }

  repeat(body: State<S>, least: number, max: number): State<S> {
    const min = body.isFinal ? 0 : least;
    if (max === 0) return this.done;
    if (min === 1 && max === 1) return body;
    return this.intern(`${body.id}{${min},${max}}`, min === 0, { kind: 'repeat', body, min, max });
  }

  /** The state after one symbol, which is `failed` where the symbol does not fit. */
  step(state: State<S>, symbol: S): State<S> {
    let next = state.next.get(symbol);
    if (next) return next;
    if (++this.remembered > MOST_REMEMBERED) this.forget();
    state.next.set(symbol, (next = this.derive(state, symbol)));
    return next;
  }

  /** The part of the expression that would take a symbol next. */
  taker(state: State<S>, symbol: S): State<S> | undefined {
    if (this.step(state, symbol) === this.failed) return undefined;
    switch (state.kind) {
      case 'then':
        return this.taker(state.head, symbol) ?? this.taker(state.tail, symbol);
      case 'repeat':
        return this.taker(state.body, symbol);
      case 'all':
      case 'either':
        return state.parts.map((part) => this.taker(part, symbol)).find(Boolean);
      default:
        return state;
    }
  }

  /** The alternatives for the first symbol that cannot be left out. */
  needed(state: State<S>): S[] {
    if (state.isFinal) return [];
    switch (state.kind) {
      case 'symbol':
        return [state.example!];
      case 'then':
        return this.needed(state.head.isFinal ? state.tail : state.head);
      case 'repeat':
        return this.needed(state.body);
      case 'all':
        return this.needed(state.parts.find((part) => !part.isFinal)!);
      case 'either':
        return [...new Set(state.parts.flatMap((part) => this.needed(part)))];
      default:
        return [];
    }
  }

  /**
   * In `(a{1,99}){1,99}` there are many ways to have read the same letters. Keeping them all would
   * take cubic time, so one that another allows is dropped, and neighbouring counts become a range.
   */
  private withCountsMerged(options: State<S>[]): State<S>[] {
    if (options.length < 2) return options;
    const byOutline = new Map<number, State<S>[]>();
    for (let option of options) {
      const kept = byOutline.get(option.outline) ?? [];
      byOutline.set(option.outline, kept);
      for (let i = kept.length - 1; i >= 0; i--) {
        const merged = this.merge(kept[i], option);
        if (!merged) continue;
        option = merged;
        kept.splice(i, 1);
        i = kept.length;
      }
      kept.push(option);
    }
    return [...byOutline.values()].flat();
  }

  /** One state that accepts just what two do, if their counts allow it. */
  private merge(a: State<S>, b: State<S>): State<S> | undefined {
    if (includes(a, b)) return a;
    if (includes(b, a)) return b;
    if (a.kind === 'repeat' && b.kind === 'repeat') {
      const isJoined = a.body === b.body && a.min <= b.max + 1 && b.min <= a.max + 1;
      return isJoined
        ? this.repeat(a.body, Math.min(a.min, b.min), Math.max(a.max, b.max))
        : undefined;
    }
    if (a.kind !== 'then' || b.kind !== 'then') return undefined;
    const isSame = (x: State<S>, y: State<S>) => includes(x, y) && includes(y, x);
    const head = isSame(a.tail, b.tail) && this.merge(a.head, b.head);
    if (head) return this.join(head, a.tail);
    const tail = isSame(a.head, b.head) && this.merge(a.tail, b.tail);
    return tail ? this.join(a.head, tail) : undefined;
  }

  private forget(): void {
    for (const state of this.states.values()) state.next.clear();
    this.states.clear();
    this.remembered = 0;
  }

  private join(head: State<S>, tail: State<S>): State<S> {
    if (head === this.done || tail === this.failed) return tail;
    if (tail === this.done || head === this.failed) return head;
    const isFinal = head.isFinal && tail.isFinal;
    return this.intern(`${head.id},${tail.id}`, isFinal, { kind: 'then', head, tail });
  }

  /** Steps into `head`, and puts `tail` after each outcome, so that duplicates among them merge. */
  private stepBefore(head: State<S>, symbol: S, tail: State<S>): State<S> {
    const next = this.step(head, symbol);
    if (next.kind !== 'either') return this.join(next, tail);
    return this.either(next.parts.map((part) => this.join(part, tail)));
  }

  private derive(state: State<S>, symbol: S): State<S> {
    switch (state.kind) {
      case 'done':
        return this.failed;
      case 'symbol':
        return state.accepts(symbol) ? this.done : this.failed;
      case 'either':
        return this.either(state.parts.map((part) => this.step(part, symbol)));
      case 'then': {
        const outcomes = [];
        let rest: State<S> = state;
        for (; rest.kind === 'then'; rest = rest.tail) {
          outcomes.push(this.stepBefore(rest.head, symbol, rest.tail));
          if (!rest.head.isFinal) return this.either(outcomes);
        }
        return this.either([...outcomes, this.step(rest, symbol)]);
      }
      case 'repeat': {
        const rest = this.repeat(state.body, Math.max(state.min - 1, 0), state.max - 1);
        return this.stepBefore(state.body, symbol, rest);
      }
      case 'all': {
        const part = state.parts.find((each) => this.step(each, symbol) !== this.failed);
        if (!part) return this.failed;
        const others = state.parts.filter((each) => each !== part);
        return this.stepBefore(part, symbol, this.all(others));
      }
    }
  }

  private intern(key: string, isFinal: boolean, shape: Shape<S>): State<S> {
    let state = this.states.get(key);
    if (!state) {
      const id = ++this.lastId;
      const outline = outlineOf(shape, id);
      // With the shared keys first, the hot loops find them at one place in every kind of state.
      state = { id, isFinal, outline, next: new Map(), ...shape };
      this.states.set(key, state);
    }
    return state;
  }
}
