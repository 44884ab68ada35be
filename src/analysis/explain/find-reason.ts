import { alg, Graph as Digraph } from '@dagrejs/graphlib';
import type { Axiom } from '../../cat/axiom.js';
import type { Term } from '../../cat/term.js';
import type { Execution } from '../../engine/execution.js';
import type { TermEvaluator } from '../../engine/relations/term-evaluator.js';
import type { IndexedWitness } from '../witness/witness.js';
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
): { reason: Reason; work: number } {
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
  return { reason: { kind, ...bare, events, steps }, work: derivations.work };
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
