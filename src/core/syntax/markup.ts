/** A character that XML cannot hold, even as a reference. */
export const NOT_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

const NAMED: Readonly<Record<string, string>> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot' };
const reference = (character: string): string =>
  `&${NAMED[character] ?? `#${character.charCodeAt(0)}`};`;

/** Text for the content of an HTML or XML element. A parser would turn a bare return into a line feed. */
export const escapeText = (text: string): string => text.replace(/[&<>\r]/g, reference);

/** Text for a quoted attribute. A parser would turn bare tabs and line ends into spaces. */
export const escapeAttribute = (text: string): string => text.replace(/[&<>"'\t\n\r]/g, reference);
