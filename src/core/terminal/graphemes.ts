/** Some engines take time in proportion to the whole text for each segment, so it is read in windows. */
const WINDOW = 256;

let segmenter: Intl.Segmenter | undefined;

export const graphemeSegmenter = (): Intl.Segmenter => (segmenter ??= new Intl.Segmenter('en'));

/** The characters of a text as a reader sees them: a letter with its marks, or a whole emoji. */
export function graphemesOf(text: string): string[] {
  // Below the combining marks, only CR LF is more than one unit.
  if (!/[\u0300-\uffff\r]/.test(text)) return text.split('');
  const graphemes: string[] = [];
  for (let start = 0, size = WINDOW; start < text.length;) {
    const end = start + size + (text.codePointAt(start + size - 1)! > 0xffff ? 1 : 0);
    const found = Array.from(
      graphemeSegmenter().segment(text.slice(start, end)),
      (each) => each.segment,
    );
    // The last may go on past the window.
    if (end < text.length) found.pop();
    size = found.length > 0 ? WINDOW : 2 * size;
    for (const grapheme of found) {
      graphemes.push(grapheme);
      start += grapheme.length;
    }
  }
  return graphemes;
}
