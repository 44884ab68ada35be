import type { Step } from '../analysis/explain/explain-result.js';
import type { Witness, WitnessEdge } from '../analysis/results.js';
import { eventActions, eventNames, fenceName } from './event-names.js';
import type { Style } from './style.js';

/** The events of a witness, and edges between them, as lines of text. */
export class WitnessLines {
  readonly names: readonly string[];
  private readonly actions: readonly string[];

  constructor(
    private readonly witness: Witness,
    private readonly style: Style,
  ) {
    this.names = eventNames(witness);
    this.actions = eventActions(witness);
  }

  /** Thread by thread, with what each read saw and the source of each event. */
  events(only?: ReadonlySet<number>): string[] {
    const { events, edges } = this.witness;
    const shown = [...events.keys()].filter(
      (index) => events[index].thread !== null && (!only || only.has(index)),
    );
    const rows = shown.map((index, i) => {
      const { thread, line, text } = events[index];
      const source = edges.find(({ to, relation }) => to === index && relation === 'rf')?.from;
      const isInitial = source !== undefined && events[source].thread === null;
      return [
        events[shown[i - 1]]?.thread === thread ? '' : `thread ${thread}`,
        `${this.names[index]}:`,
        this.actions[index] +
          (source === undefined ? '' : isInitial ? ', initial' : `, from ${this.names[source]}`),
        `line ${line}: ${text}`,
      ];
    });
    return this.aligned(rows);
  }

  /** An edge to a line, with the edges that make it indented below it. */
  steps(steps: readonly Step[]): string[] {
    return this.aligned(this.rowsOf(steps, ''));
  }

  /** The events that some steps pass through. */
  named(steps: readonly Step[]): number[] {
    return steps.flatMap(({ from, to, paths }) => [from, to, ...this.named(paths.flat())]);
  }

  ends({ from, to }: WitnessEdge): string {
    return `${this.names[from]} -> ${this.names[to]}`;
  }

  /** Such as "the write of x". */
  mention(index: number): string {
    const { kind, location } = this.witness.events[index];
    return location === undefined || kind === 'mark' ? this.actions[index] : `the ${kind} of ${location}`;
  }

  /** The fences and dependencies between two events of a thread. */
  ordering(from: number, to: number): string[] {
    const { events, edges } = this.witness;
    const fences = events.slice(from + 1, to).filter(({ kind }) => kind === 'fence');
    const dependencies = edges.filter(
      (edge) =>
        edge.from === from &&
        (edge.relation === 'ctrl' ? edge.to <= to : edge.to === to && /addr|data/.test(edge.relation)),
    );
    return [
      ...new Set([
        ...dependencies.map(({ relation }) => `the ${relation} dependency`),
        ...fences.map((fence) => `the ${fenceName(fence)}`),
      ]),
    ];
  }

  private rowsOf(steps: readonly Step[], indent: string): string[][] {
    return steps.flatMap((step) => {
      // An edge that is one edge of another relation stays on its line.
      const chain = [step.relation];
      let { paths } = step;
      for (; paths.length === 1 && paths[0].length === 1; paths = paths[0][0].paths)
        chain.push(paths[0][0].relation);
      const fence = paths.length === 1 ? this.acrossFence(paths[0]) : undefined;
      const row = [
        `${indent}${this.ends(step)}  ${[...chain, ...(fence ? [fence] : [])].join(': ')}`,
        this.lines(step),
      ];
      if (fence) return [row];
      const inner = `${indent}  `;
      return [
        row,
        ...paths.flatMap((path, i) => [
          ...(i > 0 ? [[`${inner}and ${path[0].from === paths[0][0].from ? 'also' : 'back'}`, '']] : []),
          ...this.rowsOf(path, inner),
        ]),
      ];
    });
  }

  private acrossFence(path: readonly Step[]): string | undefined {
    const [first, second] = path;
    const { kind, line } = this.witness.events[first.to];
    if (path.length !== 2 || kind !== 'fence' || first.paths.length + second.paths.length > 0)
      return undefined;
    return `${first.relation}, ${this.actions[first.to]} at line ${line}, ${second.relation}`;
  }

  private lines({ from, to }: WitnessEdge): string {
    const [a, b] = [from, to].map((index) => this.witness.events[index].line);
    return a === b ? `line ${a}` : `lines ${a} -> ${b}`;
  }

  /** The last column is the source, which recedes. */
  private aligned(rows: readonly (readonly string[])[]): string[] {
    const widths = rows[0]?.map((_, column) =>
      rows.reduce((most, row) => Math.max(most, row[column].length), 0),
    );
    return rows.map((row) => {
      const cells = row.slice(0, -1).map((cell, column) => cell.padEnd(widths[column]));
      const source = row.at(-1)!;
      return `  ${cells.join('  ')}  ${source && this.style.dim(source)}`.trimEnd();
    });
  }
}
