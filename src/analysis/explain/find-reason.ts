import { alg, Graph as Digraph } from '@dagrejs/graphlib';
import type { Axiom } from '../../cat/axiom.js';
import type { Term } from '../../cat/term.js';
import type { Execution } from '../../engine/execution.js';
import type { Event } from '../../engine/graph/event.js';
import type { Graph } from '../../engine/graph/graph.js';
import type { TermEvaluator } from '../../engine/relations/term-evaluator.js';
import type { Subject } from '../subject/prepare.js';
import type { IndexedWitness } from '../witness/witness.js';
import { Counterfactuals } from './counterfactuals.js';
import { Derivations, type Derivation } from './derivations.js';
import type { ModelCheck, Reason, Step } from './explain-result.js';
import type { FailedCheck } from './failed-checks.js';
import { stepsOf } from './steps.js';

/** Past this much work on one execution, no further event is tried as the start of a shorter cycle. */
const MOST_WORK = 20_000_000;

/** What a failed check finds in an execution, and the work that it took to open that. */
export function findReason(
  { graph, relations }: Pick<Execution, 'graph' | 'relations'>,
  { witness, indices }: IndexedWitness,
  { axiom, names }: FailedCheck,
): { reason: Reason; work: number; derivation?: Derivation } {
  const bare = { axiom: axiom ? checkOf(axiom) : null, candidates: 1, witness, events: [], steps: [] };
  if (!axiom || axiom.negated) return { reason: { kind: axiom ? 'nothing' : 'no-choice', ...bare }, work: 0 };
  const { test, term } = axiom;
  if (term.sort === 'set') {
    return { reason: { kind: 'event', ...bare, events: [indices[relations.membersOf(term)[0]]] }, work: 0 };
  }

  const derivations = new Derivations(graph, relations, names);
  const starts = test === 'acyclic' ? eventsOnCycles(term, relations) : [...graph.events.keys()];
  let best: Derivation | undefined;
  for (const from of starts.sort((a, b) => indices[a] - indices[b])) {
    if (best && derivations.work > MOST_WORK) break;
    if (test === 'irreflexive' && !relations.has(term, from, from)) continue;
    const row = test === 'acyclic' ? derivations.reach(term, from) : derivations.row(term, from);
    for (const found of row.values()) {
      if ((test === 'empty' || found.to === from) && found.length < (best?.length ?? Infinity)) best = found;
    }
  }
  const [from, to] = [indices[best!.from], indices[best!.to]];
  // The check's own text names the outermost relation.
  const opened = (step: Step): readonly Step[] =>
    step.relation === names.get(term) && step.paths.length === 1 ? step.paths[0] : [step];
  const steps = stepsOf(best!, names, indices).flatMap(opened);
  const kind = from !== to ? 'pair' : steps.length > 0 ? 'cycle' : 'event';
  const events = kind === 'pair' ? [from, to] : [from];
  return { reason: { kind, ...bare, events, steps }, work: derivations.work, derivation: best };
}

/** The reason, with the accesses whose annotations its derivation needs: made ordinary, each fails a selector on the way. */
export function withReliance(
  { reason, derivation }: ReturnType<typeof findReason>,
  subject: Subject,
  graph: Graph,
  { indices }: IndexedWitness,
): Reason {
  const nodes = new Set(derivation ? [derivation] : []);
  for (const { parts = [] } of nodes) for (const part of parts) nodes.add(part);
  const guarded = [...nodes].flatMap(({ from, to, guards = [] }) =>
    guards.filter(({ free }) => free.length === 0).map((guard) => ({ from, to, guard })),
  );
  const counterfactuals = new Counterfactuals(subject, graph);
  const isNeeded = (event: Event): boolean => {
    if (
      !(event.reads || event.writes) ||
      (event.annotation.order === 'plain' && event.annotation.sets.length === 0)
    )
      return false;
    const relations = counterfactuals.withOrdinary(event);
    return guarded.some(({ from, to, guard }) => !relations.has(guard, from, to));
  };
  const ends = new Set(guarded.flatMap(({ from, to }) => [from, to]));
  const reliesOn = [...ends].filter((id) => isNeeded(graph.events[id])).map((id) => indices[id]);
  return { ...reason, reliesOn: reliesOn.sort((a, b) => a - b) };
}

function checkOf({ name, text, source, at }: Axiom): ModelCheck {
  return { name, text: text.replace(/\s+/g, ' ').trim(), file: source.file, line: source.position(at).line };
}

function eventsOnCycles(term: Term, relations: TermEvaluator): number[] {
  const digraph = new Digraph();
  const pairs = relations.membersOf(term);
  for (let i = 0; i < pairs.length; i += 2) digraph.setEdge(`${pairs[i]}`, `${pairs[i + 1]}`);
  return alg.findCycles(digraph).flat().map(Number);
}
