import {
  ALL_PAIRS,
  fenceOrdering,
  type AccessPair,
  type Annotation,
  type MemoryOrder,
} from '../program/annotation.js';

export type Machine = 'X86' | 'PPC' | 'ARM' | 'AArch64' | 'RISCV';

type ByOrder = Partial<Record<MemoryOrder, Annotation>>;

/** The fences around one kind of access. */
interface Fencing {
  readonly before?: ByOrder;
  readonly after?: ByOrder;
}

/** How one machine gives C11's orders. docs/models.md has the same as a table. */
export interface Hardware {
  readonly fence: ByOrder;
  readonly read: Fencing;
  readonly write: Fencing;
  /** The sets of its acquire loads and release stores, where it has such instructions. */
  readonly forms?: { readonly acquire: string; readonly release: string };
  /** Its read-modify-writes are loops of load-linked and store-conditional, not single instructions. */
  readonly linked: boolean;
  /** Its read-modify-writes are full fences already. */
  readonly locked?: boolean;
}

const ALL_BUT_WR: readonly AccessPair[] = ['RR', 'RW', 'WW'];

export function hardwareOf(machine: Machine): Hardware {
  switch (machine) {
    case 'X86': {
      const full = { seq_cst: fenceOrdering(ALL_PAIRS, 'MFENCE') };
      return { fence: full, read: {}, write: { after: full }, linked: false, locked: true };
    }
    case 'ARM': {
      const dmb = fenceOrdering(ALL_PAIRS, 'DMB');
      return {
        fence: { acquire: dmb, release: dmb, acq_rel: dmb, seq_cst: dmb },
        read: { after: { acquire: dmb, seq_cst: dmb } },
        write: { before: { release: dmb, seq_cst: dmb }, after: { seq_cst: dmb } },
        linked: true,
      };
    }
    case 'PPC': {
      const [sync, lwsync] = [fenceOrdering(ALL_PAIRS, 'SYNC'), fenceOrdering(ALL_BUT_WR, 'LWSYNC')];
      return {
        fence: { acquire: lwsync, release: lwsync, acq_rel: lwsync, seq_cst: sync },
        read: { before: { seq_cst: sync }, after: { acquire: lwsync, seq_cst: lwsync } },
        write: { before: { release: lwsync, seq_cst: sync } },
        linked: true,
      };
    }
    case 'AArch64': {
      const [full, loads] = [fenceOrdering(ALL_PAIRS, 'DMB.SY'), fenceOrdering(['RR', 'RW'], 'DMB.LD')];
      const fence = { acquire: loads, release: full, acq_rel: full, seq_cst: full };
      return { fence, read: {}, write: {}, forms: { acquire: 'A', release: 'L' }, linked: false };
    }
    case 'RISCV': {
      const full = fenceOrdering(ALL_PAIRS, 'Fence.rw.rw');
      const acquire = fenceOrdering(['RR', 'RW'], 'Fence.r.rw');
      const release = fenceOrdering(['RW', 'WW'], 'Fence.rw.w');
      return {
        fence: { acquire, release, acq_rel: fenceOrdering(ALL_BUT_WR, 'Fence.tso'), seq_cst: full },
        read: { before: { seq_cst: full }, after: { acquire, seq_cst: acquire } },
        write: { before: { release, seq_cst: release }, after: { seq_cst: full } },
        linked: true,
      };
    }
  }
}
