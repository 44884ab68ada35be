/** Bytes that every access met so far takes whole or leaves alone. There are at most 8. */
export class Cell {
  readonly alone: readonly Cell[] = [this];
  /** The kinds of access that have been seen on it, and the kinds that the search has taken to be absent. */
  seen = 0;
  assumedAbsent = 0;
  /** The first thread that was seen to access it while others may run. */
  thread = -1;

  constructor(
    readonly offset: number,
    readonly size: number,
  ) {}
}

export const WORD = 8;

/** How an object is split into locations. Cells are added and split as accesses are met, and never joined. */
export class Layout {
  /** By offset, with holes. */
  private readonly starts: (Cell | undefined)[] = [];
  private listed: readonly Cell[] | undefined = [];

  /** `changed` is told whether a cell was split, or only a new one added. */
  constructor(private readonly changed: (split: boolean) => void) {}

  get cells(): readonly Cell[] {
    return (this.listed ??= this.starts.filter((cell) => cell !== undefined));
  }

  /** The cells that make up exactly these bytes, in order. */
  cover(offset: number, size: number): readonly Cell[] {
    const first = this.starts[offset];
    if (first?.size === size) return first.alone;
    const end = offset + size;
    this.splitAt(offset);
    this.splitAt(end);
    const cells: Cell[] = [];
    for (let at = offset; at < end; at += cells[cells.length - 1].size) {
      // A long range is filled with aligned words, which later accesses are least likely to split.
      const limit = size <= WORD ? end : Math.min(end, at - (at % WORD) + WORD);
      cells.push(this.starts[at] ?? this.fillGap(at, limit));
    }
    return cells;
  }

  sizeOfCellAt(offset: number): number {
    return this.starts[offset]?.size ?? 1;
  }

  private fillGap(offset: number, limit: number): Cell {
    let end = offset + 1;
    while (end < limit && !this.starts[end]) end++;
    this.changed(false);
    return this.put(offset, end - offset, 0);
  }

  private splitAt(offset: number): void {
    for (let start = offset - 1; start > offset - WORD && start >= 0; start--) {
      const cell = this.starts[start];
      if (!cell || start + cell.size <= offset) continue;
      this.put(start, offset - start, cell.seen);
      this.put(offset, start + cell.size - offset, cell.seen);
      return this.changed(true);
    }
  }

  private put(offset: number, size: number, seen: number): Cell {
    const cell = (this.starts[offset] = new Cell(offset, size));
    cell.seen = seen;
    this.listed = undefined;
    return cell;
  }
}
