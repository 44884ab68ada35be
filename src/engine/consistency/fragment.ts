import type { Term } from '../../cat/term.js';
import { setBit } from '../relations/bit-matrix.js';
import type { BaseTerms } from '../relations/term-evaluator.js';

/** True, false, or open. */
type Fact = boolean | undefined;

/**
 * A few events of any execution at all, and some facts about them. A base term `X` holds what is
 * certain, and `X?` what is possible. guarantees.ts shows the notation.
 */
export class Fragment implements BaseTerms {
  readonly eventsVersion = 0;
  readonly choicesVersion = 0;
  readonly size: number;
  private readonly words: string[];

  constructor(
    text: string,
    /** A read may be a write as well, and a write a read. */
    private readonly fused: boolean,
    private readonly setsOfFirst: readonly string[],
  ) {
    this.words = text.split(' ');
    this.size = this.words.filter((word) => 'RWU'.includes(word[0])).length;
  }

  fill({ sort, name }: Term, m: Int32Array, w: number): void {
    const possible = name.endsWith('?');
    const base = possible ? name.slice(0, -1) : name;
    for (let a = 0; a < this.size; a++) {
      if (sort === 'set' && (this.isIn(base, a) ?? possible)) setBit(m, 0, a);
      for (let b = 0; sort === 'relation' && b < this.size; b++)
        if (this.relates(base, a, b) ?? possible) setBit(m, a * w, b);
    }
  }

  differ(): boolean {
    return false;
  }

  private isIn(set: string, event: number): Fact {
    const [kind, thread] = this.words[event];
    if (set === 'R' || set === 'W') return kind === set || kind === 'U' || (this.fused ? undefined : false);
    if (set === 'F') return false;
    if (set === 'IW') return thread === '?' ? undefined : false;
    return (set === 'RMW' && kind === 'U') || (event === 0 && this.setsOfFirst.includes(set)) || undefined;
  }

  private relates(relation: string, a: number, b: number): Fact {
    const stated = (name: string): Fact => this.words.includes(`${name}${a}${b}`) || undefined;
    const threads = [this.words[a][1], this.words[b][1]];
    const sameThread = threads.includes('?') ? undefined : threads[0] === threads[1];
    switch (relation) {
      case 'int':
        return sameThread;
      case 'ext':
        return sameThread === undefined ? undefined : !sameThread;
      case 'loc':
        return a === b || this.words.includes('=') || stated('rf');
      default:
        return stated(relation.replace('pick-', ''));
    }
  }
}
