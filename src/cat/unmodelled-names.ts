// herd7's names for virtual memory, memory tags, instruction fetch, faults and exceptions. Tests that
// use those are refused, so in every test that runs these are empty.

export const EMPTY_SETS: readonly string[] = [
  'T TLBI TLBIIS TLBInXS SPURIOUS GCS DC.CVAU IC.IVAU IC.IALLU IC.IALLUIS',
  'FAULT EXC-ENTRY EXC-RET SVC MMU Translation AccessFlag Permission TagCheck PacCheck',
].flatMap((names) => names.split(' '));

export const EMPTY_RELATIONS: readonly string[] = ['inv-field', 'same-low-order-bits', 'PTEtoPA'];

/** Functions that pick out page-table entries, or pairs of them. */
export const EMPTY_FILTERS: readonly string[] = ['same-oa', 'oa-changes', 'at-least-one-writable'];
