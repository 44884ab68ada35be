/** One of `count` disjoint parts of a search. */
export interface Part {
  readonly index: number;
  readonly count: number;
  /** Steps in which to learn about the program first. All parts must be given the same. */
  readonly warmUp?: number;
}

/** Parts are dealt the subtrees below the depth at which there are about this many for each. */
const SUBTREES_PER_PART = 32;

/** Deals the subtrees of a search to its parts in turn. Every part walks the same tree above them, so they agree. */
export class Partition {
  /** The product of the numbers of options on the way here; infinite in a subtree that this part has been dealt. */
  width: number;
  private dealt = 0;

  constructor(private readonly part: Part = { index: 0, count: 1 }) {
    this.width = part.count === 1 ? Infinity : 1;
  }

  /** Other parts pass here too, so nothing that this one has learnt alone may shape the search. */
  get isShared(): boolean {
    return this.width !== Infinity;
  }

  /** Whether this part goes on at a branch or a leaf. The caller restores `width` when it is done there. */
  enter(isLeaf: boolean): boolean {
    const { index, count } = this.part;
    if (!this.isShared || (!isLeaf && this.width < SUBTREES_PER_PART * count)) return true;
    const isMine = this.dealt++ % count === index;
    if (isMine && !isLeaf) this.width = Infinity;
    return isMine;
  }
}
