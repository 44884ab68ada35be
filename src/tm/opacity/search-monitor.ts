import { NOTICES, type Notice } from '../machine/observer.js';
import type { SlotArray } from '../machine/slots.js';
import type { World } from '../machine/world.js';
import { emptyHistory, extend, type Happening, type History } from './history.js';
import type { Monitor } from './monitor.js';

/** The history after a violation, and every history once the monitor is muted. */
const NONE = -1;

const MOST_ORDERS = 5000;
const MOST_CHARACTERS = 200_000_000;

/** Judges opacity in a search. A state holds the number of its history, and each extension is worked out once. */
export class SearchMonitor implements Monitor {
  /** It no longer tells states apart. */
  muted = false;
  /** It muted itself, for want of room. */
  overwhelmed = false;
  private readonly current: SlotArray;
  /** As JSON, which is both small and its own key. */
  private readonly histories: string[] = [];
  private readonly numbers = new Map<string, number>();
  private characters = 0;
  /** By happening, then by history. */
  private readonly extensions = new Map<number, Map<number, number>>();

  constructor(private readonly world: World) {
    this.current = world.slots.array(1);
    this.numberOf(emptyHistory(world.threads));
  }

  get violated(): boolean {
    return !this.muted && this.current.get() === NONE;
  }

  notice(kind: Notice, thread: number, cell = 0, value = 0): void {
    const from = this.current.get();
    if (from === NONE || this.muted) return;
    const { threads, cells } = this.world;
    const key = ((value * cells.count + cell) * threads + thread) * NOTICES.length + NOTICES.indexOf(kind);
    let known = this.extensions.get(key);
    if (!known) this.extensions.set(key, (known = new Map<number, number>()));
    let to = known.get(from);
    if (to === undefined) {
      to = this.extend(from, { kind, thread, cell, value });
      // A rounded key would stand for other happenings too.
      if (Number.isSafeInteger(key)) known.set(from, to);
    }
    this.current.set(0, to);
  }

  normalise(): void {
    if (this.muted) this.current.set(0, NONE);
  }

  private extend(from: number, happening: Happening): number {
    const history = JSON.parse(this.histories[from]) as History;
    const next = extend(history, happening, this.world.cells.initial, true);
    if (next.orders.length > MOST_ORDERS || this.characters > MOST_CHARACTERS)
      this.muted = this.overwhelmed = true;
    return next.orders.length === 0 ? NONE : this.numberOf(next);
  }

  private numberOf(history: History): number {
    const text = JSON.stringify(history);
    let number = this.numbers.get(text);
    if (number === undefined) {
      this.numbers.set(text, (number = this.histories.push(text) - 1));
      this.characters += text.length;
    }
    return number;
  }
}
