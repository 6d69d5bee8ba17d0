// Each group is ASCII, and then the lower-case characters that fold to it but that Unicode does not
// decompose. The last two are punctuation that Unicode counts as letters or symbols.
const UNDECOMPOSED =
  'aᶏⱥɑ aaꜳ aeæ aoꜵ auꜷ avꜹꜻ ayꜽ bƀƃɓᵬᶀꞗ cƈȼɕꞓꞔ𝼝 dđƌȡɖɗᵭᶁᶑꟈð dbȸ ' +
  'dzʣʥꭦ eɇᶒⱸꬳꬴǝəɛ etꝫ fƒᵮᶂꞙ gǥɠᶃꞡɣ hħɦⱨꞕ hvƕ iıɨᶖ𝼚ɩ isꝭ jȷɉɟʄʝ kƙᶄⱪꝁꝃꝅꞣĸ ' +
  'lłƚȴɫɬɭᶅⱡꝉꞎꬷꬸꬹ𝼑𝼓 lsʪ lzʫ mɱᵯᶆꬺ nƞȵɲɳᵰᶇꞑꞥꬻŋ oøɵⱺꝋꝍ𝼛ɔ oeœ oiƣ ooꝏ ouȣ pƥᵱᵽᶈꝑꝓꝕ ' +
  'qɋʠꝗꝙ qpȹ rɍɼɽɾᵲᵳᶉꞧꭉ𝼖 sȿʂᵴᶊẜẝꞩꟊ𝼞 ssß tŧƫƭȶʈᵵⱦ𝼉 tcʨ thᵺþ tsʦꭧ tzꜩ uʉᶙꞹꭎꭒʊ ' +
  'ueᵫ uiꭐ umꝸ uoꭣ vʋᶌⱱⱴꝟ vyꝡ wⱳ xᶍꭖꭗꭘꭙ yƴɏỿꭚ zƶȥɀʐʑᵶᶎⱬʒ ' +
  "'ʹʺʻʼʽʾʿ -−";

const foldedLetters = /* @__PURE__ */ new Map<string, string>();

/** A small Latin letter that Unicode does not decompose, in ASCII. Any other stays. */
export function foldLetter(letter: string): string {
  if (foldedLetters.size === 0) {
    for (const [, plain, letters] of UNDECOMPOSED.matchAll(/([!-~]+)(\S+)/g)) {
      for (const each of letters) foldedLetters.set(each, plain);
    }
  }
  return foldedLetters.get(letter) ?? letter;
}

/** Lower case, with Latin accents and ligatures spelt in ASCII. Other scripts keep their marks. */
export function foldLatin(text: string): string {
  if (!/\P{ASCII}/u.test(text)) return text.toLowerCase();
  return text
    .replaceAll('´', "'")
    .normalize('NFKD')
    .toLowerCase()
    .replace(/(\p{Script=Latin})\p{M}+/gu, '$1')
    .replace(/\P{ASCII}/gu, foldLetter)
    .normalize('NFC');
}

/**
 * Greek accents; the dots of ё and Cyrillic stress marks, but not the acutes of ѓ and ќ; Hebrew
 * points; and Arabic vowels, the stretching stroke and the hamza on an alef.
 */
const OPTIONAL_MARKS =
  /(?=\p{M})(?:(?<=\p{sc=Grek})\p{M}+|(?<=[еЕ])\u0308[\u0300\u0301]?|(?<=(?![гкГК])\p{sc=Cyrl}\u0308?)[\u0300\u0301]|[\u0591-\u05c7\u064b-\u0652\u0670]|(?<=\u0627\p{M}{0,3})[\u0653-\u0655])|\u0640/gu;

/** Decomposed text without the marks that writers of Greek, Cyrillic, Arabic and Hebrew may leave out. */
export const withoutOptionalMarks = (decomposed: string): string =>
  decomposed.replace(OPTIONAL_MARKS, '');

/** As {@link foldLatin}, and also without the optional marks of other scripts. */
export function foldText(text: string): string {
  const folded = foldLatin(text);
  if (!/[\u0370-\u06ff\u1f00-\u1fff]/.test(folded)) return folded;
  return withoutOptionalMarks(folded.normalize('NFD')).replaceAll('ς', 'σ').normalize('NFC');
}
