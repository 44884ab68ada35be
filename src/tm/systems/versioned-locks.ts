import type { SlotArray } from '../machine/slots.js';
import { NOBODY, type World } from '../machine/world.js';
import type { TmPart } from '../results.js';

/** A lock and a version for each line. A transaction never waits for one: it aborts. */
export class VersionedLocks {
  readonly versions: SlotArray;
  /** One more than the thread that holds each lock. */
  private readonly owners: SlotArray;

  constructor(private readonly world: World) {
    this.versions = world.slots.array(world.cells.lockLine);
    this.owners = world.slots.array(world.cells.lockLine);
  }

  holds(thread: number, line: number): boolean {
    return this.owners.get(line) === thread + 1;
  }

  holdsAny(thread: number): boolean {
    return this.owners.indexOf(thread + 1) >= 0;
  }

  acquire(thread: number, line: number): 'again' | 'aborted' {
    this.world.touch(line, true);
    if (!this.checkFree(thread, line)) return 'aborted';
    this.owners.set(line, thread + 1);
    this.world.note?.(thread, 'lock', `lock ${this.world.cells.lineName(line)}`);
    return 'again';
  }

  release(thread: number, line: number, version: number): void {
    const { world } = this;
    world.touch(line, true);
    this.owners.set(line, 0);
    this.versions.set(line, version);
    world.note?.(thread, 'lock', `unlock ${world.cells.lineName(line)} at version ${version}`);
  }

  /** Releases one of the thread's locks, with a new version if one is given. */
  releaseOne(thread: number, version?: number): void {
    const line = this.owners.indexOf(thread + 1);
    this.release(thread, line, version ?? this.versions.get(line));
  }

  /** Aborts the attempt, and gives false, if another thread holds the lock. */
  checkFree(thread: number, line: number): boolean {
    const { world } = this;
    world.touch(line, false);
    const owner = this.owners.get(line) - 1;
    if (owner === NOBODY || owner === thread) return true;
    world.abort(thread, 'conflict', owner, () => `thread ${owner} has locked ${world.cells.lineName(line)}`);
    return false;
  }

  /** Aborts the attempt, and gives false, if the line is newer than `version`. */
  checkVersion(thread: number, line: number, version: number): boolean {
    const { world } = this;
    world.touch(line, false);
    const now = this.versions.get(line);
    if (now <= version) return true;
    world.abort(
      thread,
      'validation',
      NOBODY,
      () => `${world.cells.lineName(line)} has version ${now} > ${version}`,
    );
    return false;
  }

  describeLine(line: number): string {
    const owner = this.owners.get(line) - 1;
    return `version ${this.versions.get(line)}${owner === NOBODY ? '' : `, locked by thread ${owner}`}`;
  }

  describe(): TmPart[] {
    return Array.from({ length: this.owners.length }, (_, line) => ({
      name: `lock of ${this.world.cells.lineName(line)}`,
      value: this.describeLine(line),
    }));
  }
}
