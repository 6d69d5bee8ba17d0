import { Buffer } from 'node:buffer';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { unsupportedVersion } from '../../core/errors/common.js';
import { writeFileAtomicSync } from '../../core/files/atomic-file.js';
import { fileError } from '../../core/files/file-error.js';
import { takeLock } from '../../core/files/file-lock.js';
import { unicodeEscape } from '../../core/syntax/notation.js';
import { workflowError } from '../errors.js';
import { weightOf, type HistoryEvent } from '../history.js';
import { log } from '../log.js';
import { chunksAsWritten, linesOf, NEWLINE, replaceFile, type Line } from './journal-file.js';

const ACTION = 'The workflow journal';
const VERSION = 1;
const HEADER = `sundrykit-workflow-journal ${VERSION}\n`;
const TAB = 9;
/** About the characters of a record that are made into one string. */
const PIECE_WEIGHT = 1 << 22;

export type Entry = readonly [workflowId: string, runId: string, event: HistoryEvent];

function checksum(pieces: readonly Buffer[]): string {
  const hash = createHash('sha256');
  for (const piece of pieces) hash.update(piece);
  return hash.digest('hex').slice(0, 8);
}

/** Entries in groups of about {@link PIECE_WEIGHT}. There is always one. */
function* groupsOf(entries: Iterable<Entry>): Generator<Entry[]> {
  let [group, weight]: [Entry[], number] = [[], 0];
  for (const entry of entries) {
    const added = weightOf(entry[2]);
    if (group.length && weight + added > PIECE_WEIGHT) {
      yield group;
      [group, weight] = [[], 0];
    }
    group.push(entry);
    weight += added;
  }
  yield group;
}

/**
 * A record is ASCII, so that no tool which takes it for another encoding can harm it. It may be
 * too long for a string, so a long one is made in pieces, with tabs between for the reader to find.
 */
function formatRecord(entries: readonly Entry[]): Buffer[] {
  const groups = [...groupsOf(entries)];
  const pieces = groups.map((group, i) => {
    const items = JSON.stringify(group)
      .slice(1, -1)
      .replace(/[\u0080-\uffff]/g, unicodeEscape);
    return Buffer.from(`${i ? '\t' : '['}${items}${i < groups.length - 1 ? ',' : ']'}`, 'latin1');
  });
  const line = [Buffer.from(`${checksum(pieces)} `), ...pieces, Buffer.of(NEWLINE)];
  return pieces.length === 1 ? [Buffer.concat(line)] : line;
}

function parseRecord(line: Buffer): Entry[] | undefined {
  const json = line.subarray(9);
  if (line.toString('latin1', 0, 8) !== checksum([json])) return undefined;
  const groups: Entry[][] = [];
  for (let start = 0, end; start < json.length; start = end) {
    end = json.indexOf(TAB, start + 1);
    if (end < 0) end = json.length;
    groups.push(JSON.parse(`[${json.toString('utf8', start + 1, end - 1)}]`) as Entry[]);
  }
  return groups.flat();
}

/** A line without a byte-order mark, or white space at its ends. */
function trim(line: Buffer): Buffer {
  const isSpace = (byte: number): boolean => byte === 32 || (byte >= TAB && byte <= 13);
  let [start, end] = [
    line[0] === 0xef && line[1] === 0xbb && line[2] === 0xbf ? 3 : 0,
    line.length,
  ];
  while (start < end && isSpace(line[start])) start++;
  while (start < end && isSpace(line[end - 1])) end--;
  return line.subarray(start, end);
}

function checkHeader(path: string, line: string): void {
  const [, version] = /^sundrykit-workflow-journal (\d+)$/.exec(line) ?? [];
  if (version === undefined) {
    const message = `${path} is no workflow journal: line 1 must be "${HEADER.trim()}"`;
    throw workflowError('ERR_JOURNAL_DAMAGED', message, { path, line: 1 });
  }
  if (Number(version) !== VERSION) throw unsupportedVersion(path, Number(version), VERSION);
}

interface Ending {
  hasHeader?: boolean;
  /** The last line, if it fails its checksum. */
  torn?: Line & { readonly number: number };
  lacksLineEnd?: boolean;
}

/** Hands over each entry of a journal, and says how the file ends. */
function readJournal(path: string, lines: Iterable<Line>, take: (entry: Entry) => void): Ending {
  const ending: Ending = {};
  let number = 0;
  for (const line of lines) {
    number++;
    ending.lacksLineEnd = !line.isEnded;
    const bytes = trim(line.bytes);
    if (!bytes.length) continue;
    if (ending.torn) {
      const message = `${path} is damaged: line ${ending.torn.number} fails its checksum, and more follows it; restore the file from a backup`;
      throw workflowError('ERR_JOURNAL_DAMAGED', message, { path, line: ending.torn.number });
    }
    if (!ending.hasHeader) checkHeader(path, bytes.toString('utf8', 0, 100));
    const record = ending.hasHeader ? parseRecord(bytes) : [];
    ending.hasHeader = true;
    if (record) record.forEach((entry) => take(entry));
    else ending.torn = { ...line, number };
  }
  return ending;
}

function* wholeJournal(entries: Iterable<Entry>): Generator<Buffer> {
  yield Buffer.from(HEADER);
  for (const group of groupsOf(entries)) if (group.length) yield* formatRecord(group);
  // The empty record is last, so that damage to a whole run is never taken for a torn write.
  yield* formatRecord([]);
}

/** The embedded engine's file: a line for each commit, which is there whole or not at all. */
export class Journal {
  readonly path: string;
  readonly #syncs: boolean;
  #unlock: (() => void) | undefined;
  #file: number | undefined;

  constructor(
    readonly folder: string,
    { sync }: { sync: boolean },
  ) {
    this.path = join(folder, 'journal.log');
    this.#syncs = sync;
  }

  /** Takes the folder for this process, and hands over what is recorded. */
  open(take: (entry: Entry) => void): void {
    const { folder, path } = this;
    try {
      const what = `the journal ${folder}`;
      this.#unlock = takeLock(join(folder, 'lock'), { action: 'createWorkflowEngine', what });
      let wasConverted = false;
      const chunks = fs.existsSync(path) ? chunksAsWritten(path, () => (wasConverted = true)) : [];
      const { hasHeader, torn, lacksLineEnd } = readJournal(path, linesOf(chunks), take);
      if (wasConverted) replaceFile(path, chunksAsWritten(path));
      if (!hasHeader) {
        writeFileAtomicSync(path, HEADER, { mode: 0o600 });
      } else if (torn) {
        log('warn', 'Set a torn last record aside', { path, bytes: torn.bytes.length });
        const line = Buffer.concat([torn.bytes, Buffer.of(NEWLINE)]);
        fs.appendFileSync(join(folder, 'torn.log'), line, { mode: 0o600 });
        fs.truncateSync(path, torn.start);
      } else if (lacksLineEnd) {
        fs.appendFileSync(path, '\n');
      }
      this.#file = fs.openSync(path, 'a');
    } catch (error) {
      this.close();
      throw fileError(ACTION, this.path, error);
    }
  }

  async append(entries: readonly Entry[]): Promise<void> {
    try {
      for (const piece of formatRecord(entries)) fs.appendFileSync(this.#file!, piece);
      if (this.#syncs) await promisify(fs.fdatasync)(this.#file!);
    } catch (error) {
      throw fileError(ACTION, this.path, error);
    }
  }

  /** Replaces the file with these entries. */
  rewrite(entries: Iterable<Entry>): void {
    try {
      // Windows cannot replace an open file.
      this.#closeFile();
      replaceFile(this.path, wholeJournal(entries));
      this.#file = fs.openSync(this.path, 'a');
    } catch (error) {
      throw fileError(ACTION, this.path, error);
    }
  }

  close(): void {
    this.#closeFile();
    this.#unlock?.();
    this.#unlock = undefined;
  }

  #closeFile(): void {
    if (this.#file !== undefined) fs.closeSync(this.#file);
    this.#file = undefined;
  }
}
