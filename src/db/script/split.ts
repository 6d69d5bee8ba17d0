import { unsupported } from '../errors.js';
import { badInput } from '../../core/errors/common.js';
import { tokenize, type Token } from '../sql/tokenize.js';

/** One statement of a script, by the offsets of its text. */
export interface ScriptStatement {
  readonly start: number;
  readonly end: number;
  /** Its first words in upper case, such as `CREATE TABLE USERS`. */
  readonly head: string;
  /** The lines after a `COPY … FROM stdin`. */
  readonly copyData?: string;
}

const HEAD_WORDS = 4;
/** pg_dump guards its output with these, against commands of psql's that we do not run anyway. */
const HARMLESS_COMMAND = /^\\(?:un)?restrict\b/;
const ROUTINE = /^CREATE (?:OR REPLACE )?(?:FUNCTION|PROCEDURE)/;

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

function endOfLine(text: string, from: number): number {
  const at = text.indexOf('\n', from);
  return at < 0 ? text.length : at + 1;
}

/** The tokens of a statement so far, as much of them as it takes to find its end. */
class OpenStatement {
  readonly start: number;
  end: number;
  copies: 'in' | 'out' | undefined;
  readonly #words: string[] = [];
  #previous = '';
  /** Brackets and the blocks of a `BEGIN ATOMIC` body, inside which a semicolon ends nothing. */
  #brackets = 0;
  #blocks = 0;

  constructor(start: number) {
    this.start = this.end = start;
  }

  get head(): string {
    return this.#words.join(' ');
  }

  get canEnd(): boolean {
    return this.#brackets <= 0 && this.#blocks === 0;
  }

  add({ kind, text, end }: Token): void {
    const previous = this.#previous;
    this.end = end;
    this.#previous = text;
    if (kind === 'symbol') this.#brackets += text === '(' ? 1 : text === ')' ? -1 : 0;
    if (kind !== 'word' || previous === '.') return;
    if (this.#words.length < HEAD_WORDS) this.#words.push(text);
    if (this.#blocks > 0) {
      if (previous !== 'AS') this.#blocks += text === 'CASE' ? 1 : text === 'END' ? -1 : 0;
    } else if (text === 'ATOMIC' && previous === 'BEGIN' && ROUTINE.test(this.head)) {
      this.#blocks = 1;
    } else if (this.#words[0] === 'COPY' && this.#brackets === 0 && /^STD(IN|OUT)$/.test(text)) {
      if (previous === 'FROM' || previous === 'TO') this.copies = previous === 'TO' ? 'out' : 'in';
    }
  }
}

/** Splits a script as psql does. What it cannot run is refused before anything has run. */
export function splitScript(action: string, script: string): ScriptStatement[] {
  const statements: ScriptStatement[] = [];
  const where = (offset: number): string => `on line ${lineAt(script, offset)}`;
  let open: OpenStatement | undefined;

  /** Gives the offset to go on from, where that is not the next token. */
  function finish({ start, end, head, copies }: OpenStatement, after: number): number | undefined {
    open = undefined;
    if (copies === 'out') {
      throw unsupported(`${action}: COPY TO STDOUT, ${where(start)}, is not supported; use copyTo`);
    }
    if (!copies) return void statements.push({ start, end, head });
    const dataStart = endOfLine(script, after);
    const endMark = /^\\\.\r?$/gm;
    endMark.lastIndex = dataStart;
    const dataEnd = endMark.exec(script)?.index;
    if (dataEnd === undefined) {
      const message = `${action}: the data of the COPY ${where(start)} has no closing \\. line, so the script may be cut short`;
      throw badInput('ERR_INVALID_ARGUMENT', message);
    }
    statements.push({ start, end, head, copyData: script.slice(dataStart, dataEnd) });
    return endOfLine(script, dataEnd);
  }

  function skipCommand(start: number): number {
    const end = endOfLine(script, start);
    const line = script.slice(start, end);
    if (!open && HARMLESS_COMMAND.test(line)) return end;
    const command = /^\S{1,20}/.exec(line)![0];
    throw unsupported(`${action}: ${command}, ${where(start)}, is a command of psql's and not SQL`);
  }

  for (let from: number | undefined = 0; from !== undefined;) {
    const tokens = tokenize(script, from);
    from = undefined;
    for (const token of tokens) {
      const symbol = token.kind === 'symbol' ? token.text : '';
      if (symbol === '\\') from = skipCommand(token.start);
      else if (symbol === ';' && (!open || open.canEnd)) from = open && finish(open, token.end);
      else (open ??= new OpenStatement(token.start)).add(token);
      if (from !== undefined) break;
    }
  }
  if (open) finish(open, script.length);
  return statements;
}

/** Whether a statement starts or ends a transaction. `ROLLBACK TO` a savepoint does neither. */
export const controlsTransaction = ({ head }: ScriptStatement): boolean =>
  /^(?:BEGIN|START TRANSACTION|COMMIT|END|ABORT|PREPARE TRANSACTION|ROLLBACK(?!.* TO\b))\b/.test(
    head,
  );
