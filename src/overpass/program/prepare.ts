// Makes a pasted program ready for a server. Its lines keep their numbers, for the server's errors.
import { invalidArgument } from '../../core/checks/check.js';
import { badInput } from '../../core/errors/common.js';
import { plainDecimal } from '../../core/syntax/notation.js';
import { positionAt } from '../../text/position.js';
import { toRegion, type BoundsInput } from '../geometry/bounds-input.js';

export interface Program {
  readonly text: string;
  readonly isCsv: boolean;
  /** The seconds that the server may work on it. */
  readonly timeout: number;
}

const ACTION = 'run';
/** A text in quotes, a comment, or a shortcut of overpass turbo. */
const OPAQUE = /"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'|\/\/.*|\/\*[^]*?\*\/|\{\{[^]*?\}\}(?!\})/g;
const SETTINGS = /^\s*(?:\[[^\]]*\]\s*)*/;
const SETTING = /\[\s*(\w+)\s*:\s*(\w*)[^\]]*\]/g;

const blank = (text: string): string => text.replace(/[^\r\n]/g, ' ');

function refuse(source: string, offset: number, reason: string): never {
  const { line, column } = positionAt(source, offset);
  const message = `${ACTION}: ${reason}, at line ${line}, column ${column}`;
  throw badInput('ERR_INVALID_PROGRAM', message, { line, column });
}

function printBox(bounds: BoundsInput): string {
  const { boxes, isBox } = toRegion(ACTION, bounds);
  if (!isBox) throw invalidArgument(ACTION, 'bounds must be a box, not a polygon', bounds);
  const { south, west, north } = boxes[0];
  return [south, west, north, boxes.at(-1)!.east].map(plainDecimal).join();
}

function fillShortcuts(source: string, box: string | undefined): string {
  return source.replace(OPAQUE, (token, offset: number) => {
    if (!token.startsWith('{{')) return token;
    const name = /\w+/.exec(token)?.[0] ?? '';
    // A style only colours overpass turbo's map.
    if (name === 'style') return blank(token);
    if (!/^\{\{\s*bbox\s*\}\}$/.test(token)) {
      const hint = name === 'geocodeArea' ? ' (write area[name="…"])' : '';
      refuse(source, offset, `overpass turbo's shortcut {{${name}}} is not supported${hint}`);
    }
    return box ?? refuse(source, offset, '{{bbox}} needs the bounds option');
  });
}

/** The settings at the start of a program, by name. Comments and texts cannot pose as one. */
function readSettings(text: string): Map<string, { value: string; start: number; end: number }> {
  const [head] = SETTINGS.exec(text.replace(OPAQUE, blank))!;
  return new Map(
    Array.from(head.matchAll(SETTING), ({ 0: whole, 1: name, 2: value, index }) => [
      name,
      { value, start: index, end: index + whole.length },
    ]),
  );
}

function checkProgram(source: string): void {
  const code = source.replace(OPAQUE, blank);
  if (!code.trim()) refuse(source, 0, 'the program is empty');
  const markup = /^\s*<[?a-z]/i.test(code) ? code.indexOf('<') : -1;
  if (markup >= 0) refuse(source, markup, 'the XML form of a query is not supported');
  for (const [name, { value, start }] of readSettings(source)) {
    const isOtherFormat = name === 'out' && /^(custom|popup)$/.test(value);
    if (isOtherFormat || name === 'diff' || name === 'adiff') {
      const setting = isOtherFormat ? `out:${value}` : name;
      refuse(source, start, `[${setting}] is not supported, as it gives neither JSON nor CSV`);
    }
  }
}

/** Fills in `{{bbox}}`, asks for JSON unless the program asks for CSV, and declares a timeout. */
export function prepareProgram(
  given: string,
  options: { bounds?: BoundsInput | null; timeout: number },
): Program {
  const source = given.replace(/^\ufeff/, '');
  checkProgram(source);
  let text = fillShortcuts(source, options.bounds == null ? undefined : printBox(options.bounds));
  const settings = readSettings(text);
  const [out, timeout] = [settings.get('out'), settings.get('timeout')];
  if (out?.value === 'xml') {
    text = text.slice(0, out.start) + text.slice(out.start).replace('xml', 'json');
  }
  const added = (out ? '' : '[out:json]') + (timeout ? '' : `[timeout:${options.timeout}]`);
  return {
    text: added + (settings.size ? '' : ';') + text,
    isCsv: out?.value === 'csv',
    timeout: Number(timeout?.value) || options.timeout,
  };
}
