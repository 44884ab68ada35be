import { MOST_SCOPES, nestingSet, scopeSet } from '../../program/tags.js';
import { LIMITS } from '../../source/limits.js';
import type { Trailer } from '../assembly/instruction-set.js';
import { describeToken, PieceError } from '../litmus/piece.js';

const KEYWORD = /\s*(scopes|regions|levels)\s*:/y;
const TOKEN = /\s*(?:([A-Za-z_][\w/-]*|\d+|\S)|$)/y;

/** `scopes: (system (cta P0 P1) (cta P2))` puts each thread's events in a set for each scope around it. */
export const SCOPE_TREE: Trailer = {
  begins: KEYWORD,
  read: (text, threads) => new TreeReader(text, threads).read(),
};

class TreeReader {
  private readonly sets: string[][] = [];
  private readonly counts = new Map<string, number>();
  /** The next token, where it starts, and where the one before it ended. */
  private token = '';
  private start = 0;
  private end = 0;

  constructor(
    private readonly text: string,
    private readonly threads: number,
  ) {}

  read(): { length: number; sets: string[][] } {
    this.refuseOthers();
    this.start = KEYWORD.lastIndex;
    this.advance();
    const first = this.start;
    // A condition may be a bare proposition in brackets, so the tree ends once it has named every thread.
    do this.scope([], undefined);
    while (this.token === '(' && this.missing() >= 0);
    if (this.missing() >= 0)
      throw new PieceError(first, 'invalid', `the scope tree leaves out P${this.missing()}`);
    this.refuseOthers();
    return { length: this.end, sets: this.sets };
  }

  private missing(): number {
    return Array.from({ length: this.threads }).findIndex((_, thread) => !this.sets[thread]);
  }

  private refuseOthers(): void {
    KEYWORD.lastIndex = this.end;
    const found = KEYWORD.exec(this.text);
    if (!found || (found[1] === 'scopes' && this.end === 0)) return;
    const at = found.index + found[0].search(/\S/);
    if (found[1] === 'scopes') throw new PieceError(at, 'syntax', 'a test has only one scope tree');
    throw new PieceError(at, 'unsupported', `${found[1]} are not modelled`);
  }

  private scope(around: readonly string[], outer: string | undefined, depth = 0): void {
    if (depth > LIMITS.nesting)
      throw new PieceError(this.start, 'limit', `scopes nest over ${LIMITS.nesting} deep`);
    this.take(/^\($/, "'('");
    const at = this.start;
    const tag = this.take(/^(?!P\d+$)[A-Za-z_]/, "the name of a scope, such as 'cta'");
    const index = this.counts.get(tag) ?? 0;
    if (index >= MOST_SCOPES)
      throw new PieceError(at, 'limit', `a tree has at most ${MOST_SCOPES} scopes of one name`);
    this.counts.set(tag, index + 1);
    const sets = [...around, scopeSet(tag, index), ...(outer === undefined ? [] : [nestingSet(tag, outer)])];
    while (this.token !== ')') {
      if (this.token === '(') this.scope(sets, tag, depth + 1);
      else this.thread(sets);
    }
    this.advance();
  }

  private thread(sets: string[]): void {
    const at = this.start;
    const thread = Number(this.take(/^P?\d+$/, "a thread, '(' or ')'").replace('P', ''));
    if (thread >= this.threads) throw new PieceError(at, 'invalid', `there is no thread P${thread}`);
    if (this.sets[thread]) throw new PieceError(at, 'invalid', `the scope tree names P${thread} twice`);
    this.sets[thread] = sets;
  }

  private take(pattern: RegExp, what: string): string {
    const { token } = this;
    if (!pattern.test(token))
      throw new PieceError(
        this.start,
        'syntax',
        `expected ${what}${token && `, but found ${describeToken(token)}`}`,
      );
    this.advance();
    return token;
  }

  private advance(): void {
    TOKEN.lastIndex = this.end = this.start + this.token.length;
    this.token = TOKEN.exec(this.text)?.[1] ?? '';
    this.start = TOKEN.lastIndex - this.token.length;
  }
}
