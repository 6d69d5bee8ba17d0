// How every reader of XML sets saxes up. saxes expands only the five predefined entities, and
// fetches nothing.
import { SaxesParser, type SaxesOptions } from 'saxes';
import { badInput } from '../../core/errors/common.js';
import { SundryError } from '../../core/errors/sundry-error.js';

/** The encoding in an XML declaration, for the `declared` option of `decodeText`. */
export function declaredXmlEncoding(head: string): string | undefined {
  return /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/i.exec(head)?.[1];
}

/** The error for XML that cannot be read, at the place that a parser has reached. */
export function invalidXml(
  action: string,
  { line, column }: { line: number; column: number },
  reason: string,
): SundryError {
  const message = `${action}: ${reason}, at line ${line}, column ${column}`;
  return badInput('ERR_INVALID_XML', message, { line, column });
}

/** A parser whose `write` and `close` throw `ERR_INVALID_XML` at the first fault. */
export function createXmlParser<Options extends SaxesOptions>(
  action: string,
  options: Options,
): SaxesParser<Options> {
  const parser = new SaxesParser(options);
  parser.on('error', ({ message }) => {
    const fault = message.replace(/^\d+:\d+: |\.$/g, '');
    // Editors and templates leave blank lines before the declaration, which harm nothing.
    if (/declaration must be at the start/.test(fault)) return;
    const note = fault === 'undefined entity' ? ' (declared entities are never expanded)' : '';
    throw invalidXml(action, parser, fault + note);
  });
  return parser;
}
