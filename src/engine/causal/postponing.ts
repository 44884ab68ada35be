// A read is postponed only if a write that it could have waited for has turned up after it took another.
import { INITIAL, type Event, type Located } from '../graph/event.js';
import { isEnabled } from '../reductions/reductions.js';
import type { CausalOrder } from './causal-order.js';
import type { Choice, Choices } from './choices.js';
import type { Clock } from './clock.js';

export class Postponing {
  private readonly isLazy = isEnabled('lazy-postponing');
  /** By id, the choice that gave a read its source. */
  private readonly choiceOf: (Choice | undefined)[] = [];
  private offered = 0;

  constructor(
    private readonly order: CausalOrder,
    private readonly choices: Choices,
  ) {}

  /** The later writes are sure to turn up only after the read has taken the last write so far. */
  isNeededAnyway({ reads, options }: Choice): boolean {
    const first = options.length - reads.length;
    if (!this.isLazy || first < 0) return true;
    for (let i = 0; i < reads.length; i++) {
      const { order } = reads[i].location;
      if (options[first + i] !== order[order.length - 1]) return true;
    }
    return false;
  }

  noteChoice(id: number, choice: Choice): void {
    this.choiceOf[id] = choice;
  }

  /** For an event whose clocks are known. */
  noteEvent(event: Event): void {
    const { id, reads, writes, handshake, thread } = event;
    if (!reads || handshake) this.choiceOf[id] = undefined;
    if (writes && thread !== INITIAL) this.markUnordered(event as Located, this.order.past[id], -1);
  }

  /** An update that is about to read could have taken the place of an earlier one, which it will now have to follow. */
  noteAttempt(read: Located, index: number): void {
    this.markUnordered(read, this.order.clockAt(this.order.past, read.thread, index), read.offered);
  }

  private markUnordered(access: Located, past: Clock, offered: number): void {
    this.offered = offered;
    this.order.findUnordered(access, past, this.mark, undefined);
  }

  private readonly mark = (access: Event): boolean => {
    const isAttempt = this.offered >= 0;
    const read = isAttempt ? access.partner : access;
    const choice = read && this.choiceOf[read.id];
    // An update that has turned down all the writes that this read was offered needs a later one itself.
    if (choice && !choice.findings.settling && (this.offered < choice.writes || choice.reads.length > 1))
      this.choices.mark(choice);
    return false;
  };
}
