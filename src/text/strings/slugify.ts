import { checkOptionsObject, checkRenamed, checkString } from '../../core/checks/check.js';
import { removeAccents } from './accents.js';

/** Options for {@link slugify}. */
export interface SlugifyOptions {
  /** What stands between words. @defaultValue '-' */
  readonly separator?: string;
}

/**
 * A title as a part of a URL or a file's name: its words in lower case, without accents. Other
 * scripts than Latin keep their letters. It is `''` for a text with no letter or digit.
 *
 * @example
 * ```ts
 * slugify('Crème Brûlée: it’s easy!'); // 'creme-brulee-its-easy'
 * ```
 */
export function slugify(text: string, options: SlugifyOptions = {}): string {
  checkString('slugify', { text });
  // A list's `map` passes an index here.
  if (typeof options !== 'number') checkOptionsObject('slugify', options, 'separator');
  checkRenamed('slugify', options, { replacement: 'separator' });
  const { separator = '-' } = options;
  checkString('slugify', { separator });
  // Symbols go first, or ™ would become letters. A zero-width space parts words.
  const spaced = text.replace(/['’ʼ´]|(?!\u200b)\p{DI}/gu, '').replace(/\p{S}/gu, ' ');
  const plain = removeAccents(spaced.normalize('NFKC')).toLowerCase();
  return (plain.match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu) ?? []).join(separator);
}
