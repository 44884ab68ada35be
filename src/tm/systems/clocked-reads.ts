import type { Log } from '../machine/log.js';
import type { SlotArray } from '../machine/slots.js';
import type { Progress } from '../machine/system.js';
import type { World } from '../machine/world.js';
import type { TmPart } from '../results.js';
import type { ReadSet } from './read-set.js';
import type { VersionedLocks } from './versioned-locks.js';

const CHECK_BEFORE = 0;
const LOAD = 1;
const CHECK_AFTER = 2;

/** TL2's reads: an attempt notes the global clock at its start, and accepts nothing newer. */
export class ClockedReads implements ReadSet {
  readonly checksEachRead = true;
  private readonly clock: SlotArray;
  /** One more than the clock at the start of each running attempt. */
  private readonly starts: SlotArray;
  private readonly writeVersions: SlotArray;
  private readonly phases: SlotArray;
  /** The value between the load and the second check. */
  private readonly loaded: SlotArray;
  private readonly lines: Log[];

  constructor(
    private readonly world: World,
    private readonly locks: VersionedLocks,
    private readonly validatesLocks = true,
  ) {
    this.clock = world.slots.array(1);
    this.starts = world.perThread();
    this.writeVersions = world.perThread();
    this.phases = world.perThread();
    this.loaded = world.perThread();
    this.lines = world.logs();
  }

  begin(thread: number): void {
    this.starts.set(thread, this.clock.get() + 1);
    this.world.note?.(thread, 'version', `read version = clock = ${this.clock.get()}`);
  }

  /** True from `begin` until `clear`. */
  inUse(thread: number): boolean {
    return this.starts.get(thread) > 0;
  }

  read(thread: number, cell: number): Progress {
    const { world, phases, loaded } = this;
    const line = world.cells.lineOf(cell);
    const phase = phases.get(thread);
    if (phase === LOAD) {
      world.load(thread, cell);
      loaded.set(thread, world.value);
    } else if (!this.check(thread, line, true, phase === CHECK_BEFORE ? 'check' : 'recheck'))
      return 'aborted';
    if (phase !== CHECK_AFTER) {
      phases.set(thread, phase + 1);
      return 'again';
    }
    world.value = loaded.get(thread);
    loaded.set(thread, 0);
    phases.set(thread, CHECK_BEFORE);
    this.lines[thread].set(line, 0);
    return 'done';
  }

  takeVersion(thread: number): boolean {
    const version = this.clock.get() + 1;
    this.world.touchGlobal();
    this.clock.set(0, version);
    this.writeVersions.set(thread, version);
    this.world.note?.(thread, 'version', `write version = ++clock = ${version}`);
    return true;
  }

  newVersion(thread: number): number {
    return this.writeVersions.get(thread);
  }

  validateOne(thread: number): Progress {
    const lines = this.lines[thread];
    if (lines.size === 0) return 'done';
    if (!this.check(thread, lines.key(0), this.validatesLocks, 'validate')) return 'aborted';
    lines.remove(0);
    return 'again';
  }

  clear(thread: number): void {
    this.starts.set(thread, 0);
    this.writeVersions.set(thread, 0);
    this.phases.set(thread, CHECK_BEFORE);
    this.loaded.set(thread, 0);
    this.lines[thread].clear();
  }

  /** A version is only ever compared with the start of an attempt, so all that counts is how many it is past. */
  normalise(): void {
    const { starts } = this;
    const distinct: number[] = [];
    for (let thread = 0; thread < starts.length; thread++) {
      const start = starts.get(thread) - 1;
      if (start >= 0 && !distinct.includes(start)) distinct.push(start);
    }
    const rank = (version: number): number => {
      let past = 0;
      for (const start of distinct) if (start < version) past++;
      return past;
    };
    for (const versions of [this.clock, this.writeVersions, this.locks.versions]) {
      for (let index = 0; index < versions.length; index++) versions.set(index, rank(versions.get(index)));
    }
    for (let thread = 0; thread < starts.length; thread++) {
      if (starts.get(thread) > 0) starts.set(thread, rank(starts.get(thread) - 1) + 1);
    }
  }

  describe(): TmPart[] {
    const { world, starts } = this;
    return [
      { name: 'the clock', value: String(this.clock.get()) },
      ...this.lines.map((_, thread) => ({
        name: `thread ${thread}: read version`,
        value: starts.get(thread) === 0 ? '' : String(starts.get(thread) - 1),
      })),
      ...world.describeLogs('read set', this.lines, (line) => world.cells.lineName(line)),
    ];
  }

  private check(thread: number, line: number, lockToo: boolean, verb: string): boolean {
    const { world, locks } = this;
    if (lockToo && !locks.checkFree(thread, line)) return false;
    if (!locks.checkVersion(thread, line, this.starts.get(thread) - 1)) return false;
    world.note?.(thread, 'version', `${verb} ${world.cells.lineName(line)}: ${locks.describeLine(line)}`);
    return true;
  }
}
