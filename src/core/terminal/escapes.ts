/**
 * A terminal's escape sequence, after ECMA-48: a control sequence such as a colour, a string such
 * as a link or a title, or a short escape. It is captured, so that `split` keeps it.
 */
export const ESCAPE_SEQUENCE =
  // eslint-disable-next-line no-control-regex
  /((?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]|(?:\x1b[\]PX^_]|\x9d)[^\x07\x1b\x9c\x9d]*(?:\x07|\x1b\\|\x9c)|\x1b[ -/]*[0-~])/g;
