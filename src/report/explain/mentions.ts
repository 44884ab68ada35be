import type { Witness, WitnessEvent } from '../../analysis/results.js';
import { architectureNamed } from '../../dialects/registry.js';
import { fenceName } from '../event-names.js';
import { listed } from '../trace-text.js';

const ORDERS = new Map([
  ['acquire', 'acquire'],
  ['release', 'release'],
  ['acq_rel', 'acq_rel update'],
  ['seq_cst', 'seq_cst access'],
]);

const DEPENDENCIES = new Map([
  ['addr', 'an address dependency'],
  ['data', 'a data dependency'],
  ['ctrl', 'a control dependency'],
]);

/** A mnemonic, with x86's prefix or LISA's tags. */
const MNEMONIC = /^(?:[\w.]+:\s*)?((?:lock[;\s]+)?[\w.]+(?:\[[\w\s,-]*\])?)/i;
/** BPF writes its instructions as C does: as assignments and calls. */
const EXPRESSION = /^[^,]*=|^\w+\s*\(\(/;
const CALL = /([A-Za-z_][\w:]*)\s*\(/;

export const capitalized = (text: string): string => text[0].toUpperCase() + text.slice(1);

/** Such as "an address dependency"; absent for a relation that is no dependency. */
export function dependencyName(relation: string): string | undefined {
  const name = DEPENDENCIES.get(relation.replace(/^pick-/, ''));
  return name && (relation.startsWith('pick-') ? `${name} through a choice` : name);
}

/** How sentences speak of the events of a witness, in the test's own terms. */
export class Mentions {
  readonly events: readonly WitnessEvent[];
  private readonly isAssembly: boolean;

  constructor(
    readonly witness: Witness,
    dialect: string,
  ) {
    this.events = witness.events;
    this.isAssembly = architectureNamed(dialect) !== undefined;
  }

  thread(index: number): string {
    return `thread ${this.events[index].thread}`;
  }

  /** "thread 0's write of x" */
  whose(index: number): string {
    const { thread, location } = this.events[index];
    return thread === null
      ? `the initial value of ${location}`
      : `${this.thread(index)}'s ${this.bare(index)}`;
  }

  /** "write of x", with its value or its line where the thread has several. */
  bare(index: number): string {
    const event = this.events[index];
    const { thread, kind, location, line } = event;
    if (kind === 'fence' || kind === 'mark') return `${this.instruction(event)} at line ${line}`;
    const valueOf = ({ read, written }: WitnessEvent): string => `${written ?? read}`;
    const alike = this.events.filter(
      (other) =>
        other !== event && other.thread === thread && other.kind === kind && other.location === location,
    );
    if (alike.length === 0) return `${kind} of ${location}`;
    if (alike.every((other) => valueOf(other) !== valueOf(event)))
      return `${kind} of ${location}=${valueOf(event)}`;
    return `${kind} of ${location} at line ${line}`;
  }

  /** What orders accesses, such as "the lwsync at line 14". The halves of one instruction count once. */
  instructions(indices: readonly number[]): string[] {
    const lines = new Map<string, Set<number>>();
    for (const event of indices.map((index) => this.events[index])) {
      const name = this.instruction(event);
      lines.set(name, (lines.get(name) ?? new Set<number>()).add(event.line));
    }
    return [...lines].flatMap(([name, all]) =>
      [...all].map((line, i) => `the ${i === 0 ? name : 'one'} at line ${line}`),
    );
  }

  private instruction(event: WitnessEvent): string {
    const { kind, label, text } = event;
    if (this.isAssembly && kind === 'fence') return text;
    if (this.isAssembly && !EXPRESSION.test(text)) return MNEMONIC.exec(text)?.[1] ?? text;
    if (kind === 'fence') {
      if (/^\w+\(\s*\);?$/.test(text)) return text.replace(';', '');
      const name = fenceName(event).replace(/^fence\((.*)\)$/, '$1 fence');
      // The test does not show a fence that an access is compiled to, so the access is named too.
      return /fence/.test(text) ? name : `${name} for ${text.replace(/;$/, '')}`;
    }
    const call = CALL.exec(text)?.[1];
    if (this.isAssembly && call && call !== 'lock') return `${call}()`;
    return ORDERS.get(label) ?? (call && !this.isAssembly ? `${call}()` : 'atomic access');
  }
}

/** "a and b order", "a orders" */
export const agreeing = (subjects: readonly string[], verb: string): string =>
  `${listed(subjects)} ${verb}${subjects.length === 1 ? 's' : ''}`;
