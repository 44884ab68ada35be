// Where the objects and procedures of a compiled program lie. Its pointers are plain integers, so
// casts, tags and comparisons are arithmetic. Each object has a slot of its own, which is never used
// again and is far larger than the object, so an address says which object it was derived from.

const SLOT_SIZE = 2 ** 24;

/** An object starts in the middle of its slot, so that an address just before it is in the slot too. */
const OBJECT_START = SLOT_SIZE / 2;

/** Slots are grouped in regions: procedures, static objects, and then one region for each thread. */
const SLOTS_IN_REGION = 2 ** 19;

export const PROCEDURE_REGION = 1;
export const STATIC_REGION = 2;
export const FIRST_THREAD_REGION = 3;

export const addressOf = (region: number, index: number): number =>
  (region * SLOTS_IN_REGION + index) * SLOT_SIZE + OBJECT_START;

/** Of `Program.objects[index]`. */
export const staticAddress = (index: number): number => addressOf(STATIC_REGION, index);

/** Of `Program.procedures[index]`. */
export const procedureAddress = (index: number): number => addressOf(PROCEDURE_REGION, index);

export const regionOf = (address: number): number => Math.floor(address / (SLOTS_IN_REGION * SLOT_SIZE));

export const indexInRegion = (address: number): number =>
  Math.floor(address / SLOT_SIZE) & (SLOTS_IN_REGION - 1);

/** From the start of the object. */
export const offsetOf = (address: number): number =>
  address - Math.floor(address / SLOT_SIZE) * SLOT_SIZE - OBJECT_START;
