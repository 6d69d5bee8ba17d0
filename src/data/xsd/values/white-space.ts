export const collapse = (text: string): string =>
  /[\t\n\r]|^ | $| {2}/.test(text) ? text.replace(/[ \t\n\r]+/g, ' ').replace(/^ | $/g, '') : text;

/** What each value of the `whiteSpace` facet does, from the mildest on. */
export const NORMALIZERS = {
  preserve: (text: string): string => text,
  replace: (text: string): string => text.replace(/[\t\n\r]/g, ' '),
  collapse,
};
