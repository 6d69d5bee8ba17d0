import { END_MARK, JSON_MARK } from '../http/event-marks.js';
import type { ReceivedEvent } from './types.js';

/** Reads one connection's events, by the rules of the HTML standard. Text may be split anywhere. */
export class EventParser {
  /** The id that a reconnection sends. */
  lastId: string | undefined;
  /** The milliseconds that the server asks a reconnection to wait. */
  retry: number | undefined;
  hasEnded = false;
  #line = '';
  #endedInReturn = false;
  #id: string | undefined;
  #event = '';
  #data: string | undefined;
  #isJson = false;

  constructor(lastId: string | undefined) {
    this.lastId = this.#id = lastId;
  }

  /** The characters that are held for an event which is not yet whole. */
  get heldLength(): number {
    return this.#line.length + (this.#data?.length ?? 0);
  }

  *push(text: string): Generator<ReceivedEvent> {
    if (!text) return;
    const lines = text.slice(this.#endedInReturn && text[0] === '\n' ? 1 : 0).split(/\r\n?|\n/);
    this.#endedInReturn = text.endsWith('\r');
    lines[0] = this.#line + lines[0];
    this.#line = lines.pop()!;
    for (const line of lines) {
      if (line) this.#readLine(line);
      else yield* this.#dispatch();
    }
  }

  #readLine(line: string): void {
    const [name, value = ''] = line.split(/: ?([^]*)/);
    if (line === JSON_MARK) this.#isJson = true;
    else if (line === END_MARK) this.hasEnded = true;
    else if (name === 'event') this.#event = value;
    else if (name === 'data')
      this.#data = this.#data === undefined ? value : `${this.#data}\n${value}`;
    else if (name === 'id' && !value.includes('\0')) this.#id = value || undefined;
    else if (name === 'retry' && /^\d+$/.test(value)) this.retry = Number(value);
  }

  *#dispatch(): Generator<ReceivedEvent> {
    const [event, text, isJson] = [this.#event || 'message', this.#data, this.#isJson];
    [this.#event, this.#data, this.#isJson] = ['', undefined, false];
    this.lastId = this.#id;
    if (text !== undefined) yield { event, data: isJson ? JSON.parse(text) : text, id: this.#id };
  }
}
