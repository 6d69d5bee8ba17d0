import type { CsvDialect } from '../types.js';
import { detectSyntax } from './detect-syntax.js';
import type { Settings } from './settings.js';

/** The characters that the dialect is found from. It is the same for a stream as for the whole. */
export const SAMPLE_SIZE = 65_536;

const SEP_LINE = /^("?)sep=([^\r\n"]|\\t)\1[,;|\t ]*(?:[\r\n]|$)/i;

export type Layout = Omit<CsvDialect, 'encoding' | 'bom'>;

/** Takes up to `count` lines off the start of some text. */
export function takeLines(text: string, count: number): { lines: string[]; rest: string } {
  const line = /([^\r\n]*)(?:\r\n?|\n|$)/y;
  const lines: string[] = [];
  while (lines.length < count && line.lastIndex < text.length) lines.push(line.exec(text)![1]);
  return { lines, rest: text.slice(line.lastIndex) };
}

/** The start of the text, without the line that the sample's end would cut. */
function sampleOf(text: string): string {
  if (text.length < SAMPLE_SIZE) return text;
  const sample = text.slice(0, SAMPLE_SIZE);
  return (
    sample.slice(0, Math.max(sample.lastIndexOf('\n'), sample.lastIndexOf('\r')) + 1) || sample
  );
}

/** Whether the settings leave nothing to find but a `sep=` line. */
export const isLayoutGiven = ({ delimiter, quote, escape, skipLines }: Settings): boolean =>
  [delimiter, quote, escape, skipLines].every((part) => part !== undefined);

/** How the text is written, from the settings and from its start. */
export function findLayout(text: string, settings: Settings): Layout {
  const sample = sampleOf(text);
  const declared = settings.sepLine === false ? undefined : SEP_LINE.exec(sample)?.[2];
  const sepLine = declared !== undefined;
  const skipped = Math.max(settings.skipLines ?? 0, Number(sepLine));
  const delimiter = settings.delimiter ?? declared?.replace('\\t', '\t');
  const { rest } = takeLines(sample, skipped);
  const { syntax, rows, titleCount } = detectSyntax(rest, { ...settings, delimiter });
  return { ...syntax, sepLine, skipLines: skipped + (titleCount > 0 ? rows[0].line - 1 : 0) };
}
