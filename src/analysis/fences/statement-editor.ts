import type { Program } from '../../program/program.js';
import type { Span } from '../../source/source.js';
import { excerpt } from '../witness/witness.js';
import type { Kind } from './menu.js';
import { fenceSites, type Changes, type Edit, type Editor, type Site } from './site.js';

/** A statement of a C-like dialect, with its semicolon. */
export interface Nest extends Span {
  readonly kind: 'simple' | 'exit' | 'block' | 'branch' | 'loop';
  /** The statements of a block, the arms of a branch, or the body of a loop. */
  readonly children: readonly Nest[];
  /** Its own expressions, or those that it calls, touch memory. */
  readonly accesses: boolean;
}

/** Edits the statements of the portable notation and of C. */
export class StatementEditor implements Editor {
  private readonly editsOf = new Map<Site, (kinds: readonly Kind[]) => Edit[]>();
  private readonly text: string;
  /** Counts edits in the order of the text, which settles those at one offset. */
  private order = 0;

  constructor(
    private readonly program: Program,
    private readonly menu: readonly Kind[],
  ) {
    this.text = program.source.text;
    for (const [site, span] of fenceSites(program, menu)) {
      this.editsOf.set(site, ([kind]) => [{ ...span, text: kind?.name ?? '' }]);
    }
  }

  get sites(): Site[] {
    return [...this.editsOf.keys()];
  }

  edits(changes: Changes): Edit[] {
    return [...changes].flatMap(([site, kinds]) => this.editsOf.get(site)!(kinds));
  }

  /** Offers stronger forms of the access that stands at `span`. */
  addAccess(span: Span, stronger: readonly Kind[], edits: (kind: Kind) => Edit[]): void {
    if (stronger.length === 0) return;
    const site = { at: span.start, stronger, replaces: excerpt(this.program, span) };
    this.editsOf.set(site, ([kind]) => edits(kind));
  }

  /** Offers the gaps of a thread's statements. Nothing comes before its first access or after its last. */
  addThread(statements: readonly Nest[]): void {
    const first = statements.findIndex(touchesMemory);
    statements.forEach((statement, i) => {
      if (i > first) this.addBefore(statement, []);
      this.addInside(statement);
    });
  }

  addFunction(body: Nest): void {
    this.addBody(body, touchesMemory(body));
  }

  private addInside(statement: Nest): void {
    if (statement.kind === 'block') return this.addBody(statement, false);
    const repeats = statement.kind === 'loop' && touchesMemory(statement);
    for (const child of statement.children) this.addBody(child, repeats);
  }

  /** The gap at the end of a body matters only where the next statement is not simply the one after it. */
  private addBody(body: Nest, withEnd: boolean): void {
    if (body.kind === 'block' && this.text[body.start] === '{') {
      for (const statement of body.children) {
        this.addBefore(statement, []);
        this.addInside(statement);
      }
      if (withEnd) this.addBeforeBrace(body);
      return;
    }
    const closing = { start: body.end, end: body.end, text: ' }', order: Number.MAX_SAFE_INTEGER };
    const braces = [this.insertion(body.start, '{ '), closing];
    this.addBefore(body, braces);
    if (body.kind !== 'block') this.addInside(body);
    if (withEnd) this.addGap(body.end, (fence) => ` ${fence};`, braces);
    closing.order = this.order++;
  }

  /** A fence before a statement that touches no memory does as well after it. */
  private addBefore(statement: Nest, braces: readonly Edit[]): void {
    if (statement.kind === 'simple' && !statement.accesses) return;
    if (statement.kind === 'block' && braces.length === 0) return;
    const indent = braces.length > 0 ? undefined : this.indentOf(statement.start);
    this.addGap(statement.start, (fence) => `${fence};${indent === undefined ? ' ' : `\n${indent}`}`, braces);
  }

  private addBeforeBrace({ end, children }: Nest): void {
    const outer = this.indentOf(end - 1);
    const last = children.at(-1);
    const inner = (last && this.indentOf(last.start)?.slice(outer?.length)) || '  ';
    const blank = this.text[end - 2] === ' ' ? '' : ' ';
    this.addGap(
      end - 1,
      (fence) => (outer === undefined ? `${blank}${fence}; ` : `${inner}${fence};\n${outer}`),
      [],
    );
  }

  private addGap(at: number, write: (fence: string) => string, braces: readonly Edit[]): void {
    const edit = this.insertion(at, '');
    this.editsOf.set({ at, stronger: this.menu }, (kinds) => [
      ...braces,
      { ...edit, text: kinds.map(({ name }) => write(name)).join('') },
    ]);
  }

  private insertion(at: number, text: string): Edit {
    return { start: at, end: at, text, order: this.order++ };
  }

  /** The blanks before an offset, if nothing else is before it on its line. */
  private indentOf(offset: number): string | undefined {
    const before = this.text.slice(this.text.lastIndexOf('\n', offset - 1) + 1, offset);
    return before.trim() === '' ? before : undefined;
  }
}

const touchesMemory = ({ accesses, children }: Nest): boolean => accesses || children.some(touchesMemory);
