import type { Machine, Move } from './machine/machine.js';
import type { TmEvent, TmPart, TmStep } from './results.js';

/** Takes moves on a machine that is not normalised, so that its steps show true versions and cache states. */
export class Replay {
  readonly initial: readonly TmPart[];
  readonly steps: TmStep[] = [];
  private parts: readonly TmPart[];
  private events: TmEvent[] = [];

  /** Without `detailed`, steps list no changes, which are most of the cost. */
  constructor(
    readonly machine: Machine,
    private readonly detailed: boolean,
  ) {
    this.parts = machine.describe();
    this.initial = this.parts.filter(({ value }) => value !== '');
    machine.world.note = (thread, kind, text) => this.events.push({ thread, kind, text });
  }

  take({ thread, way }: Move): void {
    const line = this.machine.lineOf(thread);
    this.events = [];
    if (!this.machine.step(thread, way)) throw new Error('a schedule that was found cannot be replayed');
    const parts = this.detailed ? this.machine.describe() : this.parts;
    const changes = this.detailed
      ? parts.filter(({ value }, index) => value !== this.parts[index].value)
      : [];
    this.parts = parts;
    this.steps.push({ thread, line, events: this.events, changes });
  }

  /** Adds a step that changes nothing. */
  remark(thread: number, kind: TmEvent['kind'], text: string): void {
    this.steps.push({
      thread,
      line: this.machine.lineOf(thread),
      events: [{ thread, kind, text }],
      changes: [],
    });
  }

  /** What a thread that cannot move waits for. */
  waitOf(thread: number): string {
    this.events = [];
    this.machine.step(thread, 'usual');
    return this.events[0].text;
  }
}
