const words = (text: string): string[] => text.split(' ');

const ARM_BARRIERS = ['DMB', 'DSB'].flatMap((barrier) => [
  barrier,
  ...words('SY ST LD ISH ISHST ISHLD OSH OSHST OSHLD NSH NSHST NSHLD').map((scope) => `${barrier}.${scope}`),
]);

const RISCV_FENCES = words('r w rw').flatMap((before) =>
  words('r w rw').map((after) => `Fence.${before}.${after}`),
);

/**
 * Every set that an annotation may name. Each is defined in every model, and is empty where a
 * test has no such event. docs/cat.md says what each holds.
 */
export const EVENT_SETS: readonly string[] = [
  ...words('NA RLX ACQ REL ACQ_REL SC CON F.RR F.RW F.WR F.WW'),
  // X: accesses of atomic instructions and exclusives. EX: exclusives alone. RMW and AMO: atomic instructions alone.
  ...words('X EX RMW AMO'),
  ...words('Lock Unlock ReadLock ReadUnlock'),
  ...words('MFENCE LFENCE SFENCE'),
  ...words('SYNC LWSYNC EIEIO ISYNC'),
  ...ARM_BARRIERS,
  ...words('ISB A Q L NoRet FromRead'),
  ...RISCV_FENCES,
  ...words('Fence.tso Fence.i Acq Rel AcqRel Sc'),
  ...words('LK LS LKR LKW UL LF RL RU SRCU'),
];
