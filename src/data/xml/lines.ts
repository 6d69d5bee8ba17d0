/** Counts lines in a text that comes in chunks. It is asked about places in rising order. */
export class Lines {
  private text = '';
  private line = 1;
  /** Where the present line starts. It is negative if that was in an earlier chunk. */
  private start = 0;
  private nextBreak = Infinity;
  /** A file's first line end shows whether it has bare returns. */
  private mark?: string;

  /** Goes on in a text that starts with what the last one had from `cut` on. */
  moveTo(text: string, cut: number): void {
    this.lineAt(cut);
    this.start -= cut;
    this.text = text;
    this.mark ??= /\n|\r(?=[^\n])/.exec(text)?.[0];
    this.findBreak(0);
  }

  lineAt(index: number): number {
    while (this.nextBreak < index) {
      this.line++;
      this.findBreak((this.start = this.nextBreak + 1));
    }
    return this.line;
  }

  placeAt(index: number): { line: number; column: number } {
    return { line: this.lineAt(index), column: index - this.start + 1 };
  }

  private findBreak(from: number): void {
    const found = this.text.indexOf(this.mark ?? '\n', from);
    this.nextBreak = found < 0 ? this.text.length + 1 : found;
  }
}
