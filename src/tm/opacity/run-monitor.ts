import type { Notice } from '../machine/observer.js';
import type { World } from '../machine/world.js';
import { emptyHistory, extend, type Happening, type History } from './history.js';
import type { Monitor } from './monitor.js';

/** Judges the opacity of one run at a time. It gives up on a run that has over `mostOrders` explanations. */
export class RunMonitor implements Monitor {
  /** Why the run is not opaque. */
  reason: string | undefined;
  private history: History | undefined;

  constructor(
    private readonly world: World,
    private readonly mostOrders: number,
  ) {
    this.restart();
  }

  get violated(): boolean {
    return this.reason !== undefined;
  }

  restart(): void {
    this.history = emptyHistory(this.world.threads);
    this.reason = undefined;
  }

  notice(kind: Notice, thread: number, cell = 0, value = 0): void {
    const { history } = this;
    if (!history) return;
    const happening = { kind, thread, cell, value };
    const next = extend(history, happening, this.world.cells.initial, false);
    if (next.orders.length === 0) this.reason = this.explain(history, happening);
    this.history = next.orders.length === 0 || next.orders.length > this.mostOrders ? undefined : next;
  }

  private explain({ attempts }: History, { kind, thread, cell, value }: Happening): string {
    const { world } = this;
    const { reads, writes } = attempts[thread]!;
    const seen = Object.entries(reads).map(([at, read]) => world.binding(Number(at), read));
    const after = cell in writes ? `writing ${world.binding(cell, writes[cell])}` : seen.join(', ');
    const deed =
      kind === 'read'
        ? `reads ${world.binding(cell, value)}${after && ` after ${after}`}`
        : `commits${seen.length > 0 ? ` after reading ${seen.join(', ')}` : ''}`;
    return `Thread ${thread} ${deed}, which no serial order of committed transactions explains.`;
  }
}
