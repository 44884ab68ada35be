import { batch } from './sections/batch.js';
import { distinguish } from './sections/distinguish.js';
import { frontier, frontierHerd7 } from './sections/frontier.js';
import { genmc, reductions } from './sections/genmc.js';
import { locks } from './sections/locks.js';
import { scaling } from './sections/scaling.js';
import { split } from './sections/split.js';
import { startup } from './sections/startup.js';
import { hard, sameModel, suites } from './sections/suites.js';
import { tm } from './sections/tm.js';
import { verdict } from './sections/verdict.js';

/** Each has a `name`, a `title` and `run(bench)`. One that is `slow` runs only when it is named. */
export const SECTIONS = [
  startup,
  suites,
  sameModel,
  hard,
  frontier,
  frontierHerd7,
  genmc,
  reductions,
  verdict,
  split,
  batch,
  locks,
  scaling,
  tm,
  distinguish,
];
