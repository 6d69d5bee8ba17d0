import {
  checkFunction,
  checkLimit,
  checkOptionsObject,
  showValue,
} from '../../core/checks/check.js';
import { limitExceeded } from '../../core/checks/limit.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import { toBytes, type Bytes } from '../../core/values/bytes.js';
import { fromCodePoints } from '../../text/encoding/code-points.js';
import { guessNarrow } from '../../text/encoding/detect.js';
import { canonicalEncoding } from '../../text/encoding/labels.js';
import { HeadParser, type LogicalLine } from './content-line.js';
import { badByte, invalidVCard } from './errors.js';
import { isBegin, isEnd, Unfolder } from './lines.js';
import type { ParseVCardsOptions } from './parse.js';
import { unquote } from './property.js';
import { CardReader, textOf } from './read-card.js';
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
  private readonly unfolder = new Unfolder((text, line) => this.add(text, line));
  private readonly heads = new HeadParser();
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
    if (options.onGuess !== undefined) checkFunction(ACTION, { onGuess: options.onGuess });
    this.encoding = encoding === undefined ? undefined : canonicalEncoding(ACTION, encoding);
    this.source = new Source(this.encoding);
  }

  /** The cards that a chunk completes. */
  *read(chunk: string | Bytes, isLast: boolean): Generator<VCard, void> {
    const whole = typeof chunk === 'string' ? chunk : toBytes(ACTION, chunk);
    this.checkSize((this.size += whole.length), 'maxSize', "the input's size");
    for (let start = 0; start === 0 || start < whole.length; start += SLICE) {
      const isFinal = isLast && start + SLICE >= whole.length;
      this.unfolder.write(this.source.read(whole.slice(start, start + SLICE), isFinal), isFinal);
      this.checkCardSize();
      if (isFinal) {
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

  private add(text: string, line: number): void {
    const { block } = this;
    const opens = isBegin(text);
    const closes = isEnd(text);
    const hasHighBytes = this.source.isBytes! && NOT_ASCII.test(text);
    const utf8 = hasHighBytes ? asUtf8(text) : undefined;
    const isBytes = hasHighBytes && utf8 === undefined;
    if (!this.encoding && (isBytes || mayBeQuoted(text))) this.addToSample(text);
    // In version 2.1, a whole card can follow an empty AGENT as its value.
    if (this.agentDepth > 0 || (opens && /^AGENT(;[^:]*)?:\s*$/i.test(block.at(-1)?.text ?? ''))) {
      const last = block.pop()!;
      const before = last.isBytes || !this.source.isBytes ? last.text : binaryOf(last.text);
      text = before + (this.agentDepth > 0 ? '\n' : '') + text;
      block.push({ text, line: last.line, isBytes: this.source.isBytes! });
      this.agentDepth += Number(opens) - Number(closes);
      return;
    }
    if (opens) this.endBlock();
    this.block.push({ text: utf8 ?? text, line, isBytes });
    if (closes) this.endBlock();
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
    if (!this.sample || this.encoding) return;
    const { encoding, confidence } = guessNarrow(ACTION, bytesOf(this.sample));
    this.encoding = encoding;
    this.options.onGuess?.({ encoding, bom: false, confidence });
  }

  private *cards(): Generator<VCard, void> {
    const { onError, allFields = false } = this.options;
    const faults: SundryError[] | undefined = onError && [];
    const encoding = this.encoding ?? 'windows-1252';
    const context = { encoding, faults, allFields, heads: this.heads };
    const { damagedEncoding } = this.source;
    for (const block of this.blocks.splice(0)) {
      let card: VCard | undefined;
      try {
        checkEdges(block, encoding);
        card = new CardReader(block, context).read();
      } catch (error) {
        if (!faults || !(error instanceof SundryError)) throw error;
        faults.push(error);
      }
      for (const { text, line } of damagedEncoding ? block : []) {
        if (text.includes('\ufffd')) faults?.push(badByte(line, damagedEncoding!));
      }
      // Outside the try, so that what the callback throws passes through.
      if (faults?.length) for (const fault of faults.splice(0)) onError!(fault);
      if (card) yield card;
    }
  }
}

/** Quoted-printable hides bytes in ASCII, each after an equals sign in the value. */
const mayBeQuoted = (text: string): boolean => text.includes('=', text.indexOf(':'));

const binaryOf = (text: string): string => fromCodePoints(new TextEncoder().encode(text));

function checkEdges(block: LogicalLine[], encoding: string): void {
  const { text, line } = block[0];
  if (isBegin(text) && isEnd(block[block.length - 1].text)) return;
  const problem = isBegin(text)
    ? 'the card that begins here has no END:VCARD'
    : `expected BEGIN:VCARD, got ${showValue(text)}`;
  throw invalidVCard(line, problem, block.map((each) => textOf(each, encoding)).join('\n'));
}
