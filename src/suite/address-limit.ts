// Clusters limit a job's address space (`ulimit -v`), and V8 aborts the whole process when it cannot
// reserve more. So under such a limit, workers reserve little, and only as many start as fit. Sizes are in MB.
import { readFileSync } from 'node:fs';
import type { ResourceLimits } from 'node:worker_threads';

/** What Node reserves with its helper threads, and room for the main thread's heap. */
const MAIN_THREAD = 1250;
/** V8 would reserve 512 for each worker's compiled code. */
const CODE_RANGE = 32;
/** A worker without its old generation: code, stack, young generation and the allocator's arena. */
const WORKER = 150;
const LEAST_HEAP = 150;
/** Past this, the limit that V8 sets itself is the lower one. */
const MOST_HEAP = 4096;

let limit: number | undefined;

function addressLimit(): number {
  try {
    const bytes = /^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'))?.[1];
    return bytes === undefined ? Infinity : Number(bytes) / 2 ** 20;
  } catch {
    return Infinity;
  }
}

const room = (): number => (limit ??= addressLimit()) - MAIN_THREAD;

/** How many workers fit. That may be none. */
export const mostWorkers = (): number => Math.max(0, Math.floor(room() / (WORKER + LEAST_HEAP)));

/** For each of `jobs` workers. One that fills its heap then ends alone, and the process lives. */
export function workerLimits(jobs: number): ResourceLimits {
  if (room() === Infinity) return {};
  const heap = Math.floor(room() / jobs - WORKER);
  return { codeRangeSizeMb: CODE_RANGE, ...(heap < MOST_HEAP && { maxOldGenerationSizeMb: heap }) };
}
