/** A range of offsets in a source text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Lines and columns count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A position with its file and the text of its line. */
export interface Place extends Position {
  readonly file: string;
  readonly sourceLine: string;
}

/** Characters that word processors put where a program wants a blank. */
const ODD_BLANKS = /[\u00a0\u2000-\u200b\u202f\u205f\u3000\ufeff\f\v]/g;

/** A named text. Line ends and blanks are made plain once, so that no parser meets their variants. */
export class Source {
  readonly file: string;
  readonly text: string;
  private lineStarts: number[] | undefined;

  constructor(file: string, text: string) {
    this.file = file;
    this.text = text
      .replace(/^\ufeff/, '')
      .replace(/\r\n?|[\u0085\u2028\u2029]/g, '\n')
      .replace(ODD_BLANKS, ' ');
  }

  position(offset: number): Position {
    const starts = this.starts();
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low] + 1 };
  }

  place(offset: number): Place {
    const { line, column } = this.position(offset);
    return { file: this.file, line, column, sourceLine: this.lineText(line) };
  }

  /** A position as a message names it. */
  where(offset: number): string {
    return `line ${this.position(offset).line}`;
  }

  lineText(line: number): string {
    const starts = this.starts();
    return this.text.slice(starts[line - 1], line < starts.length ? starts[line] - 1 : undefined);
  }

  slice(span: Span): string {
    return this.text.slice(span.start, span.end);
  }

  private starts(): number[] {
    return (this.lineStarts ??= [0, ...Array.from(this.text.matchAll(/\n/g), (match) => match.index + 1)]);
  }
}
