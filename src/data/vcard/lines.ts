import { trimEnd, trimStart } from './text.js';

// eslint-disable-next-line no-control-regex -- byte-order marks, padding and DOS's end-of-file mark
const FILE_DEBRIS = /^[\0\x1a]*(?:\ufeff|\xef\xbb\xbf){0,4}/;
/** What joining two files gives, when the first lacks its last line end. */
const JOINED_CARDS = /^(END:VCARD)(.{0,4}BEGIN:VCARD.*)/i;
const ENCODING = /^[^:]*?;\s*(?:ENCODING\s*=\s*)?(QUOTED-PRINTABLE|BASE64|B)\s*[;:]/i;
const [LF, CR, SPACE] = [10, 13, 32];
/** How much of a property is searched for its parameters. */
const HEAD_SIZE = 1024;

/** Whether text starts with two letters, given in lower case. Most lines need no closer look. */
const startsWith = (text: string, letters: string): boolean =>
  (text.charCodeAt(0) | 32) === letters.charCodeAt(0) &&
  (text.charCodeAt(1) | 32) === letters.charCodeAt(1);

export const isBegin = (text: string): boolean =>
  startsWith(text, 'be') && /^BEGIN[ \t]*:[ \t]*VCARD\s*$/i.test(text);

export const isEnd = (text: string): boolean =>
  startsWith(text, 'en') && /^END[ \t]*:[ \t]*VCARD\s*$/i.test(text);

/** Cuts text into lines, and joins folds, quoted-printable soft breaks and unindented base64. */
export class Unfolder {
  /** The characters of the lines so far, and of the unfinished one. */
  position = 0;
  private unfinished = '';
  private returns = '';
  private number = 0;
  private start = 0;
  /** The current property is its earlier lines, joined, and its latest. */
  private earlier = '';
  private latest: string | undefined;
  /** The start of the current property, once it is long enough not to change. */
  private head: string | undefined;
  /** The indentation of a card that is indented as a whole. */
  private indent = '';
  private isInCard = false;
  private previous = '';

  /** `emit` takes a property's whole text, and the line on which it starts. */
  constructor(private readonly emit: (text: string, line: number) => void) {}

  /** Lines end in LF, CRLF or CR. iOS has written CR CR LF. */
  write(chunk: string, isLast: boolean): void {
    let text = this.returns + chunk;
    // The next chunk may finish a line end that this one starts.
    this.returns = isLast ? '' : /\r*$/.exec(text.slice(-2))![0];
    text = text.slice(0, text.length - this.returns.length);
    this.position -= this.unfinished.length;
    let start = 0;
    for (let feed = -1, nextReturn = -1; ;) {
      if (feed < start && (feed = text.indexOf('\n', start)) < 0) feed = text.length;
      if (nextReturn < start && (nextReturn = text.indexOf('\r', start)) < 0)
        nextReturn = text.length;
      const end = Math.min(feed, nextReturn);
      if (end === text.length) break;
      this.addPhysical(this.unfinished + text.slice(start, end));
      const endsAtFeed = feed - end < 2 || (feed - end === 2 && text.charCodeAt(end + 1) === CR);
      start = endsAtFeed && text.charCodeAt(feed) === LF ? feed + 1 : end + 1;
    }
    this.unfinished += text.slice(start);
    if (isLast) {
      this.addPhysical(this.unfinished);
      this.flush();
    }
    this.position += this.unfinished.length;
  }

  private addPhysical(line: string): void {
    this.unfinished = '';
    this.number++;
    this.position += line.length + 1;
    this.add(line);
  }

  private add(physical: string): void {
    const { latest, indent } = this;
    const first = physical === '' ? SPACE : physical.charCodeAt(0);
    let line = first < SPACE || first > 0x7f ? physical.replace(FILE_DEBRIS, '') : physical;
    if (indent && line.startsWith(indent)) line = line.slice(indent.length);
    const joined = line.length > 9 && startsWith(line, 'en') && JOINED_CARDS.exec(line);
    if (joined) return joined.slice(1).forEach((part) => this.add(part));

    const isIndented = line !== '' && (line[0] === ' ' || line[0] === '\t');
    // Inside a card, an indented BEGIN or END is only a fold that happens to read so.
    const edge = this.isInCard ? line : trimStart(line);
    const opens = line !== '' && isBegin(edge);
    if (opens || (line !== '' && isEnd(edge))) {
      this.flush();
      this.isInCard = opens;
      if (edge !== line || !opens) this.indent = line.slice(0, -edge.length);
      this.emit(edge, this.number);
    } else if (latest !== undefined && this.endsInEquals() && this.encoding() === 'Q') {
      this.earlier += trimEnd(latest).slice(0, -1);
      this.latest = line;
    } else if (latest !== undefined && isIndented) {
      this.earlier += latest;
      this.latest = line.slice(1);
    } else if (latest !== undefined && this.isBareBase64(line)) {
      this.earlier += latest;
      this.latest = line;
    } else if (trimStart(line) !== '') {
      this.flush();
      this.latest = trimStart(line);
      this.start = this.number;
    }
    this.previous = line;
  }

  private endsInEquals(): boolean {
    const text = trimEnd(this.previous);
    return text !== '' && text[text.length - 1] === '=';
  }

  private isBareBase64(line: string): boolean {
    return !line.includes(':') && /^[\w+/=]+\s*$/.test(line) && this.encoding() === 'B';
  }

  /** The current property's ENCODING, as Q or B. What other parameters quote does not count. */
  private encoding(): string | undefined {
    let head = this.head ?? (this.earlier + this.latest).slice(0, HEAD_SIZE);
    if (this.earlier.length >= HEAD_SIZE) this.head = head;
    head = head.replace(/"([^"]*)"/g, (_, inner: string) => inner.replace(/[;:]/g, '_'));
    return ENCODING.exec(head)?.[1][0].toUpperCase();
  }

  private flush(): void {
    if (this.latest !== undefined) this.emit(this.earlier + this.latest, this.start);
    this.earlier = '';
    this.latest = this.head = undefined;
  }
}
