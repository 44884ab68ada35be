import { Log } from '../machine/log.js';
import type { System, TransactionKind } from '../machine/system.js';
import { NOBODY, type World } from '../machine/world.js';
import { GlobalLock } from './lock.js';

/** Single-lock atomicity: atomic blocks take one lock. A hardware transaction runs alone, or aborts. */
export function sla(world: World): System {
  return reference(world, (kind) => kind === 'hardware');
}

/** Transactional sequential consistency: every transaction runs alone. */
export function tsc(world: World): System {
  return reference(world, () => true);
}

/** An attempt that runs alone can be dropped at any point, unseen. So one that never ends holds nobody up. */
function reference(world: World, runsAlone: (kind: TransactionKind) => boolean): System {
  const lock = new GlobalLock(world);
  const writes = new Log(world.slots, Math.max(0, ...world.footprints.logSizes));
  const isAlone = (thread: number): boolean => world.alone.thread === thread;
  const leave = (): 'done' => {
    writes.clear();
    world.alone.thread = NOBODY;
    return 'done';
  };
  return {
    begin(thread, kind) {
      if (!runsAlone(kind)) return lock.begin(thread);
      world.runAlone(thread);
      return 'done';
    },
    read(thread, cell) {
      const index = writes.find(cell);
      if (index < 0) return world.load(thread, cell);
      world.value = writes.value(index);
      return 'done';
    },
    write(thread, cell, value, tracked) {
      if (!tracked) return world.store(thread, cell, value);
      writes.set(cell, value);
      return 'done';
    },
    commit(thread) {
      if (!isAlone(thread)) return lock.commit(thread);
      for (let index = 0; index < writes.size; index++)
        world.store(thread, writes.key(index), writes.value(index));
      return leave();
    },
    rollback: (thread) => (isAlone(thread) ? leave() : lock.rollback(thread)),
    speculation: { reference: true, active: isAlone, nest: (thread) => lock.awaitFree(thread) },
  };
}
