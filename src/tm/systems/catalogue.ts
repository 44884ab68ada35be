import type { System } from '../machine/system.js';
import type { World } from '../machine/world.js';
import type { TmSystem } from '../results.js';
import { Asf } from './asf.js';
import { Hle } from './hle.js';
import { Htm } from './htm.js';
import { lazy } from './lazy.js';
import { GlobalLock } from './lock.js';
import { Lsq } from './lsq.js';
import { ostm } from './ostm.js';
import { tl2Unchecked } from './tl2-unchecked.js';
import { tl2 } from './tl2.js';
import { twoPhaseLocking } from './two-phase-locking.js';
import { undo } from './undo.js';

export interface CatalogueEntry {
  readonly name: TmSystem;
  /** It has caches and a bus, and runs `xbegin`. */
  readonly hardware: boolean;
  readonly build: (world: World) => System;
}

/** Results come in this order, so a new system goes last. */
export const CATALOGUE: readonly CatalogueEntry[] = [
  { name: 'lock', hardware: false, build: (world) => new GlobalLock(world) },
  { name: 'tl2', hardware: false, build: tl2 },
  { name: 'tl2-unchecked', hardware: false, build: tl2Unchecked },
  { name: 'lazy', hardware: false, build: lazy },
  { name: 'undo', hardware: false, build: undo },
  { name: '2pl', hardware: false, build: twoPhaseLocking },
  { name: 'htm', hardware: true, build: (world) => new Htm(world) },
  { name: 'hle', hardware: true, build: (world) => new Hle(world) },
  { name: 'asf', hardware: true, build: (world) => new Asf(world) },
  { name: 'lsq', hardware: true, build: (world) => new Lsq(world) },
  { name: 'ostm', hardware: false, build: ostm },
];
