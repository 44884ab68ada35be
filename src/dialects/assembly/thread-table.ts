import { errorAt } from '../../source/input-error.js';
import { LIMITS } from '../../source/limits.js';
import type { Source } from '../../source/source.js';
import { plainText } from '../litmus/comments.js';
import { describeToken, placed } from '../litmus/piece.js';
import { TAIL_KEYWORD } from '../litmus/tail.js';
import { NO_EFFECT } from './instruction-set.js';
import type { KnownStatement, StatementReader } from './statement-reader.js';
import type { Column } from './statement.js';
import { trueCause } from './unmodelled.js';

export interface ThreadTable {
  /** By thread. */
  readonly columns: readonly Column<KnownStatement>[];
  /** Where the condition begins. */
  readonly end: number;
}

const TAIL = new RegExp(`\\s*(?:$|\\(|${TAIL_KEYWORD.source}(?!\\s*:))`, 'y');
const LABEL = /^([A-Za-z_.$][\w.$]*|\d+)\s*:\s*/;

/** Reads the table of threads: a row `P0 | P1 ;`, then rows of instructions. */
export function readThreadTable(source: Source, start: number, reader: StatementReader): ThreadTable {
  return new TableReader(source, start, reader).table();
}

class TableReader {
  private readonly plain: string;
  /** The same, where each `;` ends a row and each `|` a cell. */
  private readonly text: string;
  private at: number;
  private lastLabelled: (number | undefined)[] = [];

  constructor(
    private readonly source: Source,
    private readonly start: number,
    private readonly reader: StatementReader,
  ) {
    this.plain = plainText(source, start);
    this.text = reader.isa.hideSeparators?.(this.plain) ?? this.plain;
    this.at = this.text.search(/[^\s;]|$/);
  }

  table(): ThreadTable {
    const threads = this.header();
    const columns = threads.map((): Column<KnownStatement> => ({
      steps: [],
      labels: new Map(),
      numbered: [],
    }));
    while (!this.atTail()) {
      let at = this.at;
      const cells = this.row(threads.length);
      for (let i = 0; i < cells.length; at += cells[i++].length + 1) {
        const cell = this.plain.slice(at, at + cells[i].length);
        const text = cell.trim();
        if (text) this.cell(columns, threads[i], text, at + cell.indexOf(text[0]));
      }
    }
    this.trailer(columns);
    return { columns, end: this.start + this.at };
  }

  private atTail(): boolean {
    return this.isAt(TAIL) || this.isAt(this.reader.isa.trailer?.begins);
  }

  private isAt(pattern: RegExp | undefined): boolean {
    if (pattern) pattern.lastIndex = this.at;
    return pattern?.test(this.text) ?? false;
  }

  private trailer(columns: Column[]): void {
    const { trailer } = this.reader.isa;
    if (!trailer || !this.isAt(trailer.begins)) return;
    try {
      const { length, sets } = trailer.read(this.plain.slice(this.at), columns.length);
      columns.forEach((column, thread) => (column.sets = sets[thread]));
      this.at += length;
    } catch (error) {
      throw placed(error, this.source, this.start + this.at);
    }
  }

  /** The thread of each column. */
  private header(): number[] {
    let { at } = this;
    if (!/^P\d/i.test(this.text.slice(at, at + 2)))
      this.fail(at, "expected the threads' names, as in 'P0 | P1 ;'");
    const cells = this.row();
    if (cells.length > LIMITS.threads) {
      throw errorAt(this.source, this.start + at, 'limit', `a test has at most ${LIMITS.threads} threads`);
    }
    const threads: number[] = [];
    for (const cell of cells) {
      const [name, where] = [cell.trim().replace(/ *:$/, ''), at + cell.search(/\S|$/)];
      if (/^P\d+\.F$/.test(name)) {
        throw errorAt(this.source, this.start + where, 'unsupported', 'fault handlers are not modelled');
      }
      if (/^P\d+ *\n/i.test(name))
        this.fail(where + name.search(/\s/), "expected ';' at the end of this row");
      if (!/^P\d+$/i.test(name))
        this.fail(where, `expected a thread's name, but found ${describeToken(name)}`);
      const thread = Number(name.slice(1));
      if (threads.includes(thread)) this.fail(where, `there are two threads named ${name}`);
      if (thread >= cells.length)
        this.fail(where, `threads are numbered from P0 without gaps, so none is ${name}`);
      threads.push(thread);
      at += cell.length + 1;
    }
    return threads;
  }

  private row(width?: number): string[] {
    const { text, at } = this;
    const end = text.indexOf(';', at);
    const row = text.slice(at, end < 0 ? undefined : end);
    const cells = row.split('|');
    if (end < 0 || cells.length !== (width ?? cells.length)) this.failRow(row, end >= 0, cells.length, width);
    this.at = end + 1;
    return cells;
  }

  private failRow(row: string, ended: boolean, found: number, width = found): never {
    const first = row.search(/\S|$/);
    const [line] = row.slice(first).split('\n', 1);
    if (/^(?:scopes|regions|levels)\s*:/.test(line)) {
      const message = `scopes and regions are not modelled for ${this.reader.isa.architecture}`;
      throw errorAt(this.source, this.start + this.at + first, 'unsupported', message);
    }
    if (!line.includes('|') && /[=(].*[=)]/.test(line) && line.includes('=')) {
      const hint = "a condition begins with 'exists', '~exists' or 'forall'";
      this.fail(this.at + first, `unexpected ${describeToken(line.split(/[\s(]/)[0])}: ${hint}`);
    }
    if (!ended || row.trim().includes('\n')) {
      this.fail(this.at + first + line.trimEnd().length, "expected ';' at the end of this row");
    }
    const cells = found === 1 ? '1 cell' : `${found} cells`;
    const threads = width === 1 ? 'is 1 thread' : `are ${width} threads`;
    return this.fail(this.at + first, `this row has ${cells}, but there ${threads}; '|' separates cells`);
  }

  private cell(columns: Column<KnownStatement>[], thread: number, text: string, at: number): void {
    const { steps, labels, numbered } = columns[thread];
    for (let label; text.includes(':') && (label = LABEL.exec(text));) {
      if (labels.has(label[1])) this.fail(at, `P${thread} already has a label '${label[1]}'`);
      const index = (this.lastLabelled[thread] = steps.length);
      if (/^\d/.test(label[1])) numbered.push({ label: Number(label[1]), index });
      else labels.set(label[1], index);
      [text, at] = [text.slice(label[0].length), at + label[0].length];
    }
    if (!text) return;
    const span = { start: this.start + at, end: this.start + at + text.length };
    const failIfUnended = (): void => {
      const lineEnd = text.indexOf('\n');
      if (lineEnd >= 0)
        this.fail(at + text.slice(0, lineEnd).trimEnd().length, "expected ';' at the end of this row");
    };
    try {
      steps.push({
        statement: this.reader.read(text),
        span,
        labelled: this.lastLabelled[thread] === steps.length,
      });
    } catch (error) {
      failIfUnended();
      throw placed(trueCause(error, text, this.reader.isa.unmodelled), this.source, span.start);
    }
    // A hint takes any operands, so it would swallow the instruction on the next line.
    if (steps[steps.length - 1].statement.definition === NO_EFFECT) failIfUnended();
  }

  private fail(at: number, message: string): never {
    throw errorAt(this.source, this.start + at, 'syntax', message);
  }
}
