import { breaksCondition, type FinalStates } from './final-states.js';
import type { Machine, Move } from './machine/machine.js';
import type { Monitor } from './opacity/monitor.js';
import type { Reference } from './reference.js';
import type { TmFailure, TmSample } from './results.js';
import type { Lasso } from './search/traps.js';

export type FailureKind = TmFailure['kind'];

/** A schedule that shows a failure. */
export interface Finding {
  readonly moves: readonly Move[];
  /** Moves that can follow for ever. */
  readonly loop?: readonly Move[];
  readonly shortest: boolean;
}

/** What a search or a sample learns of one system. */
export interface Findings {
  readonly finals: FinalStates;
  readonly failures: ReadonlyMap<FailureKind, Finding>;
  /** Every schedule is covered, so what was not found cannot happen. */
  readonly complete: boolean;
  readonly opacityComplete: boolean;
  readonly heldUp: readonly number[];
  readonly incomplete: readonly string[];
  readonly visited: number;
  readonly sample?: TmSample;
}

export interface References {
  readonly sla: Reference;
  readonly tsc: Reference;
}

export function endingIn({ moves, shortest }: Finding, { lead, loop }: Lasso): Finding {
  return { moves: [...moves, ...lead], loop, shortest };
}

export const hasFailed = (machine: Machine): boolean =>
  !machine.provisional && machine.threads.some((thread) => machine.failed(thread));

export const isNotOpaque = (machine: Machine<Monitor>): boolean =>
  machine.observer.violated && !machine.provisional;

/** Adds the machine's final state to `finals`, and says what is wrong with it. */
export function judgeFinal(machine: Machine, finals: FinalStates, references: References): FailureKind[] {
  const values = machine.observe();
  finals.add(values);
  const outside = (['sla', 'tsc'] as const).filter(
    (name) => references[name].complete && !references[name].finals.has(values),
  );
  return breaksCondition(machine.program, values) ? ['condition', ...outside] : outside;
}
