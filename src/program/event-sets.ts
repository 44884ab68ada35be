const words = (text: string): string[] => text.split(' ');

/** The sets of events that belong to no one instruction set. dialects/registry.ts adds the others. */
export const COMMON_SETS: readonly string[] = [
  ...words('NA RLX ACQ REL ACQ_REL SC CON A F.RR F.RW F.WR F.WW'),
  // X: accesses of atomic instructions and exclusives. EX: exclusives alone. RMW and AMO: atomic instructions alone.
  ...words('X EX RMW AMO'),
  ...words('Lock Unlock ReadLock ReadUnlock'),
  ...words('LK LS LKR LKW UL LF RL RU SRCU'),
];
