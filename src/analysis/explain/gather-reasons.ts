import type { Subject } from '../subject/prepare.js';
import { modelOfCandidates, searchCandidates, type CandidateClass, type Coverage } from './candidates.js';
import { dependentWitness } from './dependent-witness.js';
import type { Reason } from './explain-result.js';
import { failedChecks } from './failed-checks.js';
import { findReason, withReliance } from './find-reason.js';
import type { Outcome } from './outcome.js';
import { primitiveEdges } from './steps.js';

/** How many candidates of one class to examine, and the work that opening their edges may take. */
const FULL_EFFORT = { candidates: 1000, work: 3_000_000 };
/** Once there is a reason, further classes are larger and say less. */
const LESS_EFFORT = { candidates: 200, work: 500_000 };

interface Group {
  readonly reason: Reason;
  /** Lower for a reason that tells more. */
  readonly rank: number;
  candidates: number;
}

/** Why the model forbids each candidate with the outcome, the most telling reason first. */
export function gatherReasons(
  subject: Subject,
  { goal }: Outcome,
  marksMinor: boolean,
): { reasons: Reason[]; coverage: Coverage } {
  const groups = new Map<string, Group>();
  // A model that makes its own `co` has no use for the search's, so that says nothing of coherence.
  const classes: CandidateClass[] = subject.fitted.specialization.orderedSets
    ? ['causal', 'coherent', 'all']
    : ['all'];
  const coverages = classes.map((which, level) => {
    const earlier = level > 0 ? modelOfCandidates(subject, classes[level - 1]) : undefined;
    let { candidates, work } = groups.size === 0 ? FULL_EFFORT : LESS_EFFORT;
    return searchCandidates(subject, which, goal, (execution) => {
      const { relations, repeated } = execution;
      if (repeated || (earlier && failedChecks(earlier, relations).length === 0)) return false;
      const witness = dependentWitness(execution);
      for (const failed of failedChecks(subject.fitted, relations)) {
        if (candidates-- <= 0 || work <= 0) return true;
        const found = findReason(execution, witness, failed);
        const { reason } = found;
        work -= found.work;
        const key = keyOf(reason);
        const rank = 2 * level + (isMereCoherence(reason) ? 1 : 0);
        const group = groups.get(key) ?? {
          reason: withReliance(found, subject, execution.graph, witness),
          rank,
          candidates: 0,
        };
        groups.set(key, group);
        group.candidates++;
      }
      return false;
    });
  });
  const ordered = [...groups.values()].sort((a, b) => a.rank - b.rank || b.candidates - a.candidates);
  const isIncoherent = ({ rank }: Group): boolean => rank >= 2 * classes.indexOf('all');
  const isMinor = (group: Group): boolean => marksMinor && isIncoherent(group) && !isIncoherent(ordered[0]);
  return {
    reasons: ordered.map((group) => ({
      ...group.reason,
      candidates: group.candidates,
      ...(isMinor(group) && { minor: true }),
    })),
    coverage: coverages.includes('stopped') ? 'stopped' : coverages.at(-1)!,
  };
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

/** A cycle on one location says less than one across several, or than a broken read-modify-write. */
function isMereCoherence({ witness, steps }: Reason): boolean {
  const edges = primitiveEdges(steps);
  if (edges.some(({ relation }) => relation === 'rmw')) return false;
  const ends = edges.flatMap(({ from, to }) => [from, to]);
  return new Set(ends.map((index) => witness.events[index].location)).size <= 1;
}
