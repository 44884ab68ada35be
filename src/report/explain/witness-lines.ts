import type { Step } from '../../analysis/explain/explain-result.js';
import type { Witness, WitnessEdge } from '../../analysis/results.js';
import { eventActions, eventNames } from '../event-names.js';
import type { Style } from '../style.js';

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
    const { events, edges, failedStores = [] } = this.witness;
    const shown = [...events.keys()].filter(
      (index) => events[index].thread !== null && (!only || only.has(index)),
    );
    const rows = shown.map((index) => {
      const { thread, line, text } = events[index];
      const source = edges.find(({ to, relation }) => to === index && relation === 'rf')?.from;
      const isInitial = source !== undefined && events[source].thread === null;
      const from = source === undefined ? '' : isInitial ? ', initial' : `, from ${this.names[source]}`;
      const [name, action] = [`${this.names[index]}:`, this.actions[index] + from];
      return { thread: thread!, place: index, name, action, line, text };
    });
    for (const { after, ...failure } of only ? [] : failedStores)
      rows.push({ ...failure, place: after ?? -1, name: '', action: 'fails to write' });
    rows.sort((a, b) => a.thread - b.thread || a.place - b.place);
    return this.aligned(
      rows.map(({ thread, name, action, line, text }, i) => [
        rows[i - 1]?.thread === thread ? '' : `thread ${thread}`,
        name,
        action,
        `line ${line}: ${text}`,
      ]),
    );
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

  private rowsOf(steps: readonly Step[], indent: string): string[][] {
    const inner = `${indent}  `;
    return steps.flatMap((step, i) => {
      // The two edges around a fence read better as one.
      if (this.meetAtFence(steps[i - 1], step)) return [];
      const next = steps[i + 1];
      if (this.meetAtFence(step, next)) {
        const { line } = this.witness.events[step.to];
        const across = `across ${this.names[step.to]}, the ${this.actions[step.to]} at line ${line}`;
        return [[`${indent}${this.ends({ ...step, to: next.to })}  ${step.relation}`, across]];
      }
      const { paths } = step;
      return [
        [`${indent}${this.ends(step)}  ${step.relation}`, paths.length > 0 ? '' : this.meaning(step)],
        ...paths.flatMap((path, side) => [
          ...(side > 0 ? [[`${inner}and ${path[0].from === paths[0][0].from ? 'also' : 'back'}`, '']] : []),
          ...this.rowsOf(path, inner),
        ]),
      ];
    });
  }

  private meetAtFence(first: Step | undefined, second: Step | undefined): boolean {
    if (!first || second?.relation !== 'po' || first.paths.length + second.paths.length > 0) return false;
    const { events } = this.witness;
    return (
      events[first.to].kind === 'fence' &&
      [first.from, second.to].every((end) => events[end].kind !== 'fence')
    );
  }

  /** What an edge of a basic relation says. */
  private meaning({ from, to, relation }: WitnessEdge): string {
    const [a, b] = [this.names[from], this.names[to]];
    switch (relation.replace(/^(rf|co|fr)[ei]$/, '$1')) {
      case 'rf':
        return `${b} reads from ${a}`;
      case 'co':
        return `${b} overwrites ${a}`;
      case 'fr':
        return `${a} reads a value older than ${b}`;
      case 'po':
        return `${a} comes before ${b} in its thread`;
      case 'po^-1':
        return `${a} comes after ${b} in its thread`;
      case 'po-loc':
        return `${a} comes before ${b} in its thread, on one location`;
      case 'addr':
        return `the address of ${b} depends on ${a}`;
      case 'data':
        return `the value of ${b} depends on ${a}`;
      case 'ctrl':
        return `a branch before ${b} depends on ${a}`;
      case 'pick-addr':
        return `${a} decides between two addresses for ${b}`;
      case 'pick-data':
        return `${a} decides between two values for ${b}`;
      case 'pick-ctrl':
        return `${a} decides between two values for a branch before ${b}`;
      case 'same-access':
        return `${a} and ${b} are parts of one access`;
      case 'rmw':
        return `${a} and ${b} are one atomic step`;
      default:
        return '';
    }
  }

  /** The last column, the source or a gloss, recedes. */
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
