import { limitExceeded } from '../../core/checks/limit.js';
import { messageOf } from '../../core/errors/causes.js';
import { isRecord } from '../../core/values/record.js';
import { TYPES, type OsmType } from '../model/element.js';
import { fromJsonElement } from './json-element.js';
import { FieldReader, invalidOsm, takeRemark, type Fields, type Sink } from './sink.js';

/** `out count`, areas and `make` give elements of any type, which have no place and no members. */
function isDerived(item: unknown): boolean {
  if (!isRecord(item) || typeof item.type !== 'string') return false;
  const isObject = TYPES.includes(item.type.trim().toLowerCase() as OsmType);
  return !isObject && !['lat', 'nodes', 'members'].some((field) => field in item);
}

/**
 * Cuts the items out of the top-level `elements` list as they arrive, and gives each to
 * `JSON.parse`. What is left around the list is parsed at the end.
 */
class JsonReader {
  readonly #sink: Sink;
  readonly #read = new FieldReader((reason) => this.#fail(reason));
  /** The document without the items. */
  #frame = '';
  /** The text of the current item, or undefined outside the list. */
  #item: string | undefined;
  #isFirst = true;
  #depth = 0;
  #inString = false;
  #isEscaped = false;
  #line = 1;

  constructor(sink: Sink) {
    this.#sink = sink;
  }

  write(piece: string): void {
    let start = 0;
    for (let i = 0; i < piece.length; i++) {
      const character = piece[i];
      if (this.#inString) {
        this.#inString = this.#isEscaped || character !== '"';
        this.#isEscaped = !this.#isEscaped && character === '\\';
      } else if (character === '"') this.#inString = true;
      else if (character === '\n') this.#line++;
      else if (this.#depth === 2 && this.#item !== undefined && ',]}'.includes(character)) {
        this.#keep(piece.slice(start, i));
        this.#endItem(character === ',');
        start = character === ',' ? i + 1 : i;
      } else if (character === '}' || character === ']') this.#depth--;
      else if ((character === '{' || character === '[') && ++this.#depth === 2) {
        this.#keep(piece.slice(start, (start = i + 1)));
        if (/"elements"\s*:\s*\[$/.test(this.#frame.slice(-200))) this.#item = '';
      }
    }
    this.#keep(piece.slice(start));
  }

  close(): void {
    if (this.#depth > 0) this.#fail('the JSON ends before its brackets and quotes are closed');
    const { elements, type, generator, copyright, osm3s, bounds, remark } = this.#parse(
      this.#frame,
    ) as Fields;
    if (typeof remark === 'string') takeRemark(this.#sink, remark);
    if (!Array.isArray(elements)) {
      const kind = /^Feature/.test(`${type}`) ? 'GeoJSON, not OSM data' : 'not Overpass JSON';
      throw invalidOsm(this.#sink.action, `there is no "elements" list, so this is ${kind}`);
    }
    if (elements.length) this.#fail('the "elements" key must be written plainly');
    const source = isRecord(osm3s) ? osm3s : { copyright };
    const texts = { generator, timestamp: source.timestamp_osm_base, copyright: source.copyright };
    for (const [name, text] of Object.entries(texts)) {
      if (typeof text === 'string') this.#sink.info[name as keyof typeof texts] = text;
    }
    if (isRecord(bounds)) this.#sink.info.bounds = this.#read.bounds(bounds);
  }

  #keep(text: string): void {
    const kept = this.#item === undefined ? (this.#frame += text) : (this.#item += text);
    const { action, maxBlockSize: limit } = this.#sink;
    if (kept.length > limit) {
      throw limitExceeded(action, { what: 'one part of the JSON', option: 'maxBlockSize', limit });
    }
  }

  #endItem(hasNext: boolean): void {
    if (hasNext || !this.#isFirst || this.#item!.trim()) {
      const item = this.#parse(this.#item!);
      if (!isDerived(item)) this.#sink.add(fromJsonElement(this.#read, item));
    }
    this.#isFirst = false;
    this.#item = hasNext ? '' : undefined;
    if (!hasNext) this.#depth--;
  }

  #parse(text: string): unknown {
    try {
      return JSON.parse(text);
    } catch (error) {
      // The engine's position counts from the start of the part, so it would mislead.
      const reason = messageOf(error)
        .replace(/( in JSON)? at position.*/s, '')
        .replace(/\s+/g, ' ');
      this.#fail(`the JSON is malformed (${reason})`);
    }
  }

  #fail(reason: string): never {
    throw invalidOsm(this.#sink.action, `${reason}, in the part that ends`, { line: this.#line });
  }
}

/** Reads the JSON of Overpass, in any `out` form, or of the OSM API. */
export async function readJson(pieces: AsyncIterable<string>, sink: Sink): Promise<void> {
  const reader = new JsonReader(sink);
  for await (const piece of pieces) reader.write(piece);
  reader.close();
}
