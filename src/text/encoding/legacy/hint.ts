import { invalidArgument } from '../../../core/checks/check.js';

function parseTag(action: string, tag: string): Intl.Locale {
  try {
    // A POSIX locale, such as cs_CZ.UTF-8, will do too.
    return new Intl.Locale(tag.replace(/[.@].*/, '').replaceAll('_', '-')).maximize();
  } catch {
    throw invalidArgument(action, 'language must be a tag such as cs or zh-TW', tag);
  }
}

/** The tags of the `language` option as the tables spell them: with a script only where it is the less usual one. */
export function hintedLanguages(action: string, hint?: string | readonly string[]): string[] {
  if (hint === undefined) return [];
  return [hint].flat().map((tag) => {
    const { language, script } = parseTag(action, tag);
    const withScript = `${language}-${script}`;
    return withScript === 'zh-Hant' || withScript === 'sr-Latn' ? withScript : language;
  });
}
