/** The line and column of an index, both from 1. Columns count code points. */
export function positionAt(text: string, index: number): { line: number; column: number } {
  const lines = text.slice(0, index).split(/\r\n?|\n/);
  return { line: lines.length, column: [...lines[lines.length - 1]].length + 1 };
}
