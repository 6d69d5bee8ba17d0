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
import type { HistoryEvent } from '../history.js';
import { log } from '../log.js';

const ACTION = 'The workflow journal';
const VERSION = 1;
const HEADER = `sundrykit-workflow-journal ${VERSION}\n`;
const NEWLINE = 10;
const CARRIAGE_RETURN = 13;

export type Entry = readonly [workflowId: string, runId: string, event: HistoryEvent];

const checksum = (json: string): string =>
  createHash('sha256').update(json).digest('hex').slice(0, 8);

/** A record is ASCII, so that no tool which takes it for another encoding can harm it. */
function formatRecord(entries: readonly Entry[]): Buffer {
  const json = JSON.stringify(entries).replace(/[\u0080-\uffff]/g, unicodeEscape);
  return Buffer.from(`${checksum(json)} ${json}\n`, 'latin1');
}

function parseRecord(line: string): Entry[] | undefined {
  const json = line.slice(9);
  return line.slice(0, 8) === checksum(json) ? (JSON.parse(json) as Entry[]) : undefined;
}

function checkHeader(path: string, line: string): void {
  const [, version] = /^sundrykit-workflow-journal (\d+)$/.exec(line) ?? [];
  if (version === undefined) {
    const message = `${path} is no workflow journal: line 1 must be "${HEADER.trim()}"`;
    throw workflowError('ERR_JOURNAL_DAMAGED', message, { path, line: 1 });
  }
  if (Number(version) !== VERSION) throw unsupportedVersion(path, Number(version), VERSION);
}

/** Undoes a copy's change to UTF-16 or to other line ends, which is simple for ASCII without controls. */
function asWritten(bytes: Buffer): Buffer {
  const isUtf16 = bytes.subarray(0, 4).includes(0) && bytes.subarray(0, 4).some(Boolean);
  if (!isUtf16 && !bytes.includes(CARRIAGE_RETURN)) return bytes;
  const ascii = isUtf16 ? bytes.filter((byte) => byte !== 0 && byte < 0xfe) : bytes;
  const lines = ascii.filter((byte, i) => byte !== CARRIAGE_RETURN || ascii[i + 1] !== NEWLINE);
  return Buffer.from(lines.map((byte) => (byte === CARRIAGE_RETURN ? NEWLINE : byte)));
}

/** The entries of a journal, and how many of its bytes come before a torn last record. */
function parseJournal(path: string, bytes: Buffer): { entries: Entry[]; intact: number } {
  const entries: Entry[] = [];
  let hasHeader = false;
  let torn: { line: number; start: number } | undefined;
  for (let start = 0, end, line = 1; start < bytes.length; start = end + 1, line++) {
    end = bytes.indexOf(NEWLINE, start);
    if (end < 0) end = bytes.length;
    // Trimming also takes a byte-order mark.
    const text = bytes.toString('utf8', start, end).trim();
    if (!text) continue;
    if (torn) {
      const message = `${path} is damaged: line ${torn.line} fails its checksum, and more follows it; restore the file from a backup`;
      throw workflowError('ERR_JOURNAL_DAMAGED', message, { path, line: torn.line });
    }
    if (!hasHeader) checkHeader(path, text);
    const record = hasHeader ? parseRecord(text) : [];
    hasHeader = true;
    if (!record) torn = { line, start };
    for (const entry of record ?? []) entries.push(entry);
  }
  return { entries, intact: hasHeader ? (torn?.start ?? bytes.length) : 0 };
}

/** The embedded engine's file: a line for each commit, which is there whole or not at all. */
export class Journal {
  /** The events in the file, those of dropped runs included. */
  eventCount = 0;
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

  /** Takes the folder for this process, and gives what is recorded. */
  open(): Entry[] {
    const { folder, path } = this;
    try {
      const what = `the journal ${folder}`;
      this.#unlock = takeLock(join(folder, 'lock'), { action: 'createWorkflowEngine', what });
      const found = fs.existsSync(path) ? fs.readFileSync(path) : Buffer.alloc(0);
      const bytes = asWritten(found);
      const { entries, intact } = parseJournal(path, bytes);
      if (bytes !== found) writeFileAtomicSync(path, bytes);
      if (intact === 0) {
        writeFileAtomicSync(path, HEADER, { mode: 0o600 });
      } else if (intact < bytes.length) {
        log('warn', 'Set a torn last record aside', { path, bytes: bytes.length - intact });
        const line = Buffer.concat([bytes.subarray(intact), Buffer.of(NEWLINE)]);
        fs.appendFileSync(join(folder, 'torn.log'), line, { mode: 0o600 });
        fs.truncateSync(path, intact);
      } else if (bytes.at(-1) !== NEWLINE) {
        fs.appendFileSync(path, '\n');
      }
      this.#file = fs.openSync(path, 'a');
      this.eventCount = entries.length;
      return entries;
    } catch (error) {
      this.close();
      throw fileError(ACTION, this.path, error);
    }
  }

  async append(entries: readonly Entry[]): Promise<void> {
    try {
      fs.appendFileSync(this.#file!, formatRecord(entries));
      if (this.#syncs) await promisify(fs.fdatasync)(this.#file!);
      this.eventCount += entries.length;
    } catch (error) {
      throw fileError(ACTION, this.path, error);
    }
  }

  /** Replaces the file with these records. */
  rewrite(records: readonly (readonly Entry[])[]): void {
    try {
      // Windows cannot replace an open file.
      this.#closeFile();
      // The empty record is last, so that damage to a whole run is never taken for a torn write.
      const lines = [...records, []].map(formatRecord);
      writeFileAtomicSync(this.path, Buffer.concat([Buffer.from(HEADER), ...lines]));
      this.#file = fs.openSync(this.path, 'a');
      this.eventCount = records.reduce((sum, record) => sum + record.length, 0);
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
