// What both readers of XML share.
import { badInput } from '../../core/errors/common.js';
import type { SundryError } from '../../core/errors/sundry-error.js';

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
