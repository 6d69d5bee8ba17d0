import { checkString } from '../../core/checks/check.js';
import { escapeAttribute } from '../../core/syntax/markup.js';

/**
 * Text for an HTML element or a quoted attribute. That does not make it safe as a script, a style
 * or a URL.
 *
 * @example
 * ```ts
 * escapeHtml('<b>R&D</b>'); // '&lt;b&gt;R&amp;D&lt;/b&gt;'
 * ```
 */
export function escapeHtml(text: string): string {
  checkString('escapeHtml', { text });
  return text.replace(/[&<>"']/g, escapeAttribute);
}

/**
 * A pattern that matches just this text, under any flags.
 *
 * @example
 * ```ts
 * new RegExp(escapeRegExp('1+1')).test('1+1=2'); // true
 * ```
 */
export function escapeRegExp(text: string): string {
  checkString('escapeRegExp', { text });
  // A hyphen matters between brackets, and the `u` flag refuses `\-` outside them.
  return text.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&').replaceAll('-', '\\x2d');
}
