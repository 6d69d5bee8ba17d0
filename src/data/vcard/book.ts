import {
  checkFunction,
  checkLimit,
  checkOptionsObject,
  showValue,
} from '../../core/checks/check.js';
import { limitExceeded } from '../../core/checks/limit.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import { toBytes, type Bytes } from '../../core/values/bytes.js';
import { guessNarrow } from '../../text/encoding/detect.js';
import { canonicalEncoding } from '../../text/encoding/labels.js';
import { parseContentLine, type ContentLine } from './content-line.js';
import { invalidVCard, tryLine } from './errors.js';
import { BEGIN, END, Unfolder, type LogicalLine } from './lines.js';
import type { ParseVCardsOptions } from './parse.js';
import { unquote } from './property.js';
import { readCard } from './read-card.js';
import { asUtf8, bytesOf, NOT_ASCII, Source } from './source.js';
import type { VCard } from './types.js';

const ACTION = 'parseVCards';
const SLICE = 65_536;
/** A code page is guessed from this much text that is not UTF-8, or from what this much input has. */
const SAMPLE_SIZE = 8192;
const SAMPLE_REACH = 4 * 1024 * 1024;

/** Reads cards from chunks. How the input is cut into chunks changes nothing. */
export class BookReader {
  private readonly source: Source;
  private readonly unfolder = new Unfolder((line) => this.add(line));
  private readonly limits: { maxSize: number; maxCardSize: number };
  private size = 0;
  /** The lines from a BEGIN on, or a run of lines that belong to no card. */
  private block: LogicalLine[] = [];
  private blockStart = 0;
  private agentDepth = 0;
  /** Blocks that are whole. They wait here while a code page is being guessed. */
  private blocks: LogicalLine[][] = [];
  private encoding: string | undefined;
  private sample = '';
  private sampleStart = 0;

  constructor(
    private readonly options: ParseVCardsOptions,
    defaultMaxSize: number,
  ) {
    checkOptionsObject(ACTION, options, 'encoding');
    const { encoding, onError, maxSize = defaultMaxSize, maxCardSize = 32 * 1024 * 1024 } = options;
    checkLimit(ACTION, (this.limits = { maxSize, maxCardSize }));
    if (onError !== undefined) checkFunction(ACTION, { onError });
    this.encoding = encoding === undefined ? undefined : canonicalEncoding(ACTION, encoding);
    this.source = new Source(this.encoding);
  }

  /** The cards that a chunk completes. */
  *read(chunk: string | Bytes, isLast: boolean): Generator<VCard, void> {
    const whole = typeof chunk === 'string' ? chunk : toBytes(ACTION, chunk);
    this.checkSize((this.size += whole.length), 'maxSize', "the input's size");
    for (let start = 0; start === 0 || start < whole.length; start += SLICE) {
      const isEnd = isLast && start + SLICE >= whole.length;
      this.unfolder.write(this.source.read(whole.slice(start, start + SLICE), isEnd), isEnd);
      this.checkCardSize();
      if (isEnd) {
        this.endBlock();
        this.guessEncoding();
      }
      if (this.encoding || !this.sample) yield* this.cards();
    }
  }

  private checkSize(size: number, option: keyof typeof this.limits, what: string): void {
    const limit = this.limits[option];
    if (size > limit) throw limitExceeded(ACTION, { what, option, limit });
  }

  private checkCardSize(): void {
    this.checkSize(this.unfolder.position - this.blockStart, 'maxCardSize', "a card's size");
  }

  private add(line: LogicalLine): void {
    const { block } = this;
    const last = block.at(-1);
    const [isBegin, isEnd] = [BEGIN.test(line.text), END.test(line.text)];
    if (!this.encoding) this.addToSample(line.text);
    // In version 2.1, a whole card can follow an empty AGENT as its value.
    if (this.agentDepth > 0 || (isBegin && /^AGENT(;[^:]*)?:\s*$/i.test(last?.text ?? ''))) {
      const text = last!.text + (this.agentDepth > 0 ? '\n' : '') + line.text;
      block[block.length - 1] = { text, line: last!.line };
      this.agentDepth += Number(isBegin) - Number(isEnd);
      return;
    }
    if (isBegin) this.endBlock();
    this.block.push(line);
    if (isEnd) this.endBlock();
  }

  private endBlock(): void {
    if (this.block.length === 0) return;
    this.checkCardSize();
    this.blocks.push(this.block);
    this.block = [];
    this.blockStart = this.unfolder.position;
    const isFar = this.blockStart - this.sampleStart > SAMPLE_REACH;
    if (this.sample.length > SAMPLE_SIZE || isFar) this.guessEncoding();
  }

  /** Only the values that need the guess are sampled: names and photos would drown the statistics. */
  private addToSample(text: string): void {
    const colon = text.indexOf(':');
    const head = text.slice(0, colon + 1);
    const isQuoted = /QUOTED-PRINTABLE/i.test(head) && !/CHARSET/i.test(head);
    if (!this.source.isBytes && !(isQuoted && /^[^\x80-\uffff]*$/.test(text))) return;
    const value = isQuoted ? unquote(text) : text;
    if (!NOT_ASCII.test(value) || /CHARSET=(?!"?UTF)/i.test(head) || asUtf8(value)) return;
    if (!this.sample) this.sampleStart = this.blockStart;
    this.sample += `${value.slice(NOT_ASCII.test(head) ? 0 : colon + 1)}\n`;
  }

  private guessEncoding(): void {
    if (this.sample) this.encoding ??= guessNarrow(ACTION, bytesOf(this.sample)).encoding;
  }

  private *cards(): Generator<VCard, void> {
    const decoding = { isBytes: this.source.isBytes!, encoding: this.encoding ?? 'windows-1252' };
    for (const block of this.blocks.splice(0)) {
      const faults: SundryError[] | undefined = this.options.onError && [];
      let card: VCard | undefined;
      try {
        const lines: ContentLine[] = [];
        for (const line of innerLines(block))
          tryLine(faults, () => lines.push(parseContentLine(line)));
        card = readCard(lines, decoding, faults);
      } catch (error) {
        if (!faults || !(error instanceof SundryError)) throw error;
        faults.push(error);
      }
      // Outside the try, so that what the callback throws passes through.
      for (const fault of faults ?? []) this.options.onError!(fault);
      if (card) yield card;
    }
  }
}

function innerLines(block: LogicalLine[]): LogicalLine[] {
  const [{ text, line }] = block;
  if (!BEGIN.test(text)) throw invalidVCard(line, `expected BEGIN:VCARD, got ${showValue(text)}`);
  if (END.test(block.at(-1)!.text)) return block.slice(1, -1);
  throw invalidVCard(line, 'the card that begins here has no END:VCARD');
}
