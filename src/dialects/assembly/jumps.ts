import { binary, constant, not, type Expression } from '../../program/expression.js';
import type { Label, ThreadBuilder } from '../../program/thread-builder.js';
import { address, type Value } from '../../program/value.js';
import { didYouMean } from '../../source/suggest.js';
import type { Memory } from '../litmus/memory.js';
import { NUMBERED_LABEL } from '../litmus/piece.js';
import { expected, fail, isNumber } from './operand-reader.js';
import type { Name, Operand } from './operand.js';
import type { Column } from './statement.js';

/** The place before a step of some thread's column. */
export interface CodePlace {
  readonly column: number;
  readonly index: number;
}

/** Bytes in an instruction, for targets such as `.-8`. */
const INSTRUCTION_SIZE = 4;

/** herd7 lays out P0's code from this address, P1's from twice this, and so on. */
const THREAD_SIZE = 100_000;

/** The places whose addresses are values, by thread and label or index. */
export type Addressed = Map<string, CodePlace & { readonly value: Value }>;

/** What one lowering of a thread learns about its jumps, for the next. */
export interface JumpFindings {
  readonly addressed: Addressed;
  indirect: boolean;
  /** Some jump lands where there is no label. */
  unlabelled: boolean;
}

/** The jumps of one thread. It may hold other threads' columns too, if it can jump to their labels. */
export class Jumps {
  readonly end: Label;
  /** The columns whose code the thread may run, its own first. */
  readonly reached: readonly number[];
  /** Of the step that is being lowered. */
  private here: CodePlace = { column: 0, index: 0 };
  private readonly firstLabels = new Map<number, Label>();

  constructor(
    private readonly builder: ThreadBuilder,
    private readonly memory: Memory,
    private readonly columns: readonly Column[],
    thread: number,
    private readonly findings: JumpFindings,
  ) {
    this.end = builder.newLabel();
    const included = [...new Set([thread, ...[...findings.addressed.values()].map(({ column }) => column)])];
    this.reached = findings.indirect ? included : [thread];
    for (const column of included) {
      this.firstLabels.set(column, builder.newLabel());
      for (let i = 0; i < columns[column].steps.length; i++) builder.newLabel();
    }
  }

  arrive(place: CodePlace): void {
    this.here = place;
    this.builder.place(this.labelAt(place));
  }

  jump(target: Operand): void {
    this.builder.jump(this.labelAt(this.placeOf(target)));
  }

  branch(condition: Expression, target: Operand): void {
    this.builder.branch(condition, this.labelAt(this.placeOf(target)));
  }

  /** Compares the value with each address that the test takes. */
  jumpIndirectly(value: Expression): void {
    this.findings.indirect = this.findings.unlabelled = true;
    for (const place of this.findings.addressed.values()) {
      this.builder.branch(binary('equal', value, constant(place.value)), this.labelAt(place));
    }
    const message = 'this jumps to a value that is not the address of a label that the thread can reach';
    this.builder.emit({ op: 'refuse', kind: 'invalid', message });
  }

  /** A link register that is still 0 is the thread's own return address. */
  returnTo(link: Expression): void {
    this.builder.branch(not(link), this.end);
    this.jumpIndirectly(link);
  }

  exit(): void {
    this.builder.jump(this.end);
  }

  returnAddress(): Expression {
    return this.addressAt({ column: this.here.column, index: this.here.index + 1 });
  }

  /** The address of a label, or else of a variable, which the instruction may be the first to name. */
  addressOf(target: Operand, mayBeNew = false): Expression {
    if (
      target.kind === 'name' &&
      target.text !== '.' &&
      !NUMBERED_LABEL.test(target.text) &&
      !this.columns[this.here.column].labels.has(target.text)
    ) {
      const object = mayBeNew
        ? this.memory.object(target.text, this.builder.span)
        : this.memory.find(target.text);
      if (object !== undefined) return constant(address(object));
    }
    return this.addressAt(this.placeOf(target));
  }

  /** As in herd7, a place with a label has a symbolic address, and any other a number. */
  private addressAt({ column, index }: CodePlace): Expression {
    const [name] = [...this.columns[column].labels].find(([, labelled]) => labelled === index) ?? [];
    const value =
      name === undefined
        ? (column + 1) * THREAD_SIZE + index * INSTRUCTION_SIZE
        : address(this.memory.label(column, name, this.builder.span));
    this.findings.addressed.set(`${column}:${name ?? index}`, { column, index, value });
    return constant(value);
  }

  private labelAt({ column, index }: CodePlace): Label {
    return (this.firstLabels.get(column) as Label) + index;
  }

  private placeOf(target: Operand): CodePlace {
    const { column, index: here } = this.here;
    const { labels, numbered, steps } = this.columns[column];
    if (target.kind === 'name' && NUMBERED_LABEL.test(target.text)) return this.nearest(target);
    if (isNumber(target) && numbered.some(({ label }) => label === Number(target.constant))) {
      const label = target.constant;
      fail(
        target,
        `write '${label}b' for the label '${label}' before this, or '${label}f' for the one after`,
      );
    }
    if (target.kind === 'name' && target.text !== '.') {
      const index = labels.get(target.text);
      if (index !== undefined) return { column, index };
      const owner = this.columns.findIndex((other) => other.labels.has(target.text));
      const hint = owner >= 0 ? `; that is in P${owner}` : didYouMean(target.text, labels.keys());
      return fail(target, `P${column} has no label '${target.text}'${hint}`);
    }
    const isRelative =
      target.kind === 'linear' && target.terms.length === 1 && target.terms[0].name.text === '.';
    if (!isRelative && target.kind !== 'name') expected('a label', target);
    const index = here + (isRelative ? Number(target.constant) / INSTRUCTION_SIZE : 0);
    if (!Number.isInteger(index) || index < 0 || index > steps.length) {
      fail(target, `there is no instruction of P${column} at this offset`);
    }
    this.findings.unlabelled = true;
    return { column, index };
  }

  /** `1b` is the nearest label `1` backwards, and `1f` the nearest forwards. */
  private nearest(target: Name): CodePlace {
    const { column, index: here } = this.here;
    const [number, backwards] = [parseInt(target.text), target.text.endsWith('b')];
    const candidates = this.columns[column].numbered.filter(
      ({ label, index }) => label === number && index <= here === backwards,
    );
    const { index } =
      candidates.at(backwards ? -1 : 0) ??
      fail(target, `P${column} has no label '${number}' ${backwards ? 'before' : 'after'} this instruction`);
    return { column, index };
  }
}
