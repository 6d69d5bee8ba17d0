/** The share of a language's legacy text that is taken to be in an encoding, by order of size. */
const USUAL = 1;
const COMMON = 0.2;
const RARE = 0.04;
const VERY_RARE = 0.005;

const WESTERN = 'en de fr es pt it ca nl da sv fi is ga sq et';
const CENTRAL = 'cs sk pl hu hr sl ro';
const BALTIC = 'lv lt et';
const CYRILLIC = 'ru uk bg sr';

/** An encoding that can be detected, with the languages that it is used for. */
export type Candidate = readonly [encoding: string, share: number, languages: string];

/** Where several give the same text, the first that is likely enough names it. */
export const CANDIDATES: readonly Candidate[] = [
  ['windows-1252', USUAL, WESTERN],
  ['windows-1250', USUAL, CENTRAL],
  ['windows-1251', USUAL, CYRILLIC],
  ['windows-1253', USUAL, 'el'],
  ['windows-1254', USUAL, 'tr'],
  ['windows-1255', USUAL, 'he'],
  ['windows-1256', USUAL, 'ar'],
  ['windows-1257', USUAL, BALTIC],
  ['windows-1258', COMMON, 'vi'],
  ['windows-874', USUAL, 'th'],
  ['shift_jis', USUAL, 'ja'],
  ['gb18030', USUAL, 'zh'],
  ['big5', USUAL, 'zh-Hant'],
  ['euc-kr', USUAL, 'ko'],
  ['euc-jp', COMMON, 'ja'],
  ['iso-8859-2', COMMON, CENTRAL],
  ['iso-8859-7', COMMON, 'el'],
  ['koi8-r', COMMON, 'ru bg'],
  ['koi8-u', COMMON, 'uk'],
  ['ibm866', COMMON, 'ru uk bg'],
  ['macintosh', RARE, WESTERN],
  ['ibm850', RARE, WESTERN],
  ['iso-8859-15', RARE, 'fr fi et de'],
  ['iso-8859-5', RARE, CYRILLIC],
  ['iso-8859-6', RARE, 'ar'],
  ['iso-8859-8', RARE, 'he'],
  ['iso-8859-13', RARE, BALTIC],
  ['iso-8859-4', RARE, BALTIC],
  ['x-mac-cyrillic', RARE, CYRILLIC],
  ['ibm852', RARE, CENTRAL],
  ['ibm857', RARE, 'tr'],
  ['ibm775', RARE, BALTIC],
  ['ibm737', RARE, 'el'],
  ['ibm862', RARE, 'he'],
  ['ibm437', VERY_RARE, 'en de fr es sv'],
  ['ibm855', VERY_RARE, CYRILLIC],
  ['ibm869', VERY_RARE, 'el'],
  ['x-mac-ce', VERY_RARE, 'cs sk pl hu'],
  ['x-mac-greek', VERY_RARE, 'el'],
  ['x-mac-turkish', VERY_RARE, 'tr'],
];
