import type { Execution } from '../../engine/execution.js';
import type { Subject } from '../prepare.js';
import { modelOfCandidates, searchCandidates, type Candidates } from './candidates.js';
import { dependentWitness } from './dependent-witness.js';
import type { Reason } from './explain-result.js';
import { failedChecks } from './failed-checks.js';
import { findReason } from './find-reason.js';
import type { Outcome } from './outcome.js';
import { primitiveEdges } from './steps.js';

/** How much to examine of each kind: incoherent candidates are many, and say little. */
const EFFORT: Readonly<Record<Candidates, { candidates: number; work: number }>> = {
  coherent: { candidates: 1000, work: 3_000_000 },
  all: { candidates: 200, work: 500_000 },
};

interface Group {
  readonly reason: Reason;
  /** Lower for a reason that tells more. */
  readonly rank: number;
  candidates: number;
}

/** Why the model forbids each candidate with the outcome, the most telling reason first. */
export function gatherReasons(subject: Subject, { goal }: Outcome): { reasons: Reason[]; all: boolean } {
  const groups = new Map<string, Group>();
  const coherence = modelOfCandidates(subject, 'coherent');
  // A model that makes its own `co` has no use for the search's, so that says nothing of coherence.
  const passes: Candidates[] = subject.fitted.outline.orderedSets ? ['coherent', 'all'] : ['all'];
  let all = true;
  for (const which of passes) {
    let { candidates, work } = EFFORT[which === passes[0] ? 'coherent' : which];
    const visit = (execution: Execution): boolean => {
      const { relations, repeated } = execution;
      if (repeated || (which !== passes[0] && failedChecks(coherence, relations).length === 0)) return false;
      const witness = dependentWitness(execution);
      for (const failed of failedChecks(subject.fitted, relations)) {
        if (candidates-- <= 0 || work <= 0) return true;
        const { reason, work: done } = findReason(execution, witness, failed);
        work -= done;
        const key = keyOf(reason);
        const rank = (which === 'all' ? 2 : 0) + (isOnOneLocation(reason) ? 1 : 0);
        const group = groups.get(key) ?? { reason, rank, candidates: 0 };
        groups.set(key, group);
        group.candidates++;
      }
      return false;
    };
    all = searchCandidates(subject, which, goal, visit) && all;
  }
  const ordered = [...groups.values()].sort((a, b) => a.rank - b.rank || b.candidates - a.candidates);
  return { reasons: ordered.map(({ reason, candidates }) => ({ ...reason, candidates })), all };
}

/** Candidates have the same reason if they fail the same check by the same edges between the same instructions. */
function keyOf({ axiom, witness, events, steps }: Reason): string {
  const place = (index: number): unknown[] => {
    const { thread, line, text, kind, location } = witness.events[index];
    return [thread, line, text, kind, location];
  };
  const edges = primitiveEdges(steps).map(({ from, to, relation }) => [place(from), relation, place(to)]);
  const parts = edges.length > 0 ? edges : events.map(place);
  return JSON.stringify([axiom, parts.map((part) => JSON.stringify(part)).sort()]);
}

function isOnOneLocation({ witness, steps }: Reason): boolean {
  const ends = primitiveEdges(steps).flatMap(({ from, to }) => [from, to]);
  return new Set(ends.map((index) => witness.events[index].location)).size <= 1;
}
