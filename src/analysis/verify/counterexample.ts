import type { Axiom } from '../../cat/axiom.js';
import type { FittedModel } from '../../engine/consistency/compiled-model.js';
import type { Event, Located } from '../../engine/graph/event.js';
import type { Execution } from '../../engine/execution.js';
import type { Condition, Program } from '../../program/program.js';
import { cellName } from '../../program/state.js';
import { causalPast, failedAssertions, passesFailure } from '../witness/causal-past.js';
import { DATA_RACE } from '../races/racing-pairs.js';
import type { Counterexample, Trace } from '../results.js';
import { finalState } from '../check/state-table.js';
import { traceOf, type TraceOptions } from '../witness/trace.js';
import { waitingThreads } from './waiting.js';
import { excerpt } from '../witness/witness.js';

/** The kernel's model only flags a race, but it promises nothing of a racy execution either. */
export const isUndefining = ({ role, name }: Axiom): boolean => role !== 'flag' || name === DATA_RACE;

/** An execution in which an assertion fails, the behaviour is undefined, threads deadlock, or else the condition fails. */
export function counterexampleOf(execution: Execution, model: FittedModel): Counterexample {
  const { ending, graph, remarks } = execution;
  const steps = (options?: TraceOptions): Trace => {
    const { witness, trace, reordered, stale } = traceOf(execution, model, options);
    return { witness, trace, reordered, stale };
  };
  if (ending === 'failed') {
    const { message, events } = firstFailure(execution);
    return { kind: 'assertion', message, ...steps({ events }), waiting: [] };
  }
  const check = remarks.find(isUndefining);
  if (check) {
    const { message, pair } = undefinedBy(execution, check);
    return {
      kind: 'undefined',
      message,
      ...steps(pair && { events: causalPast(graph, pair), last: pair }),
      waiting: [],
    };
  }
  if (ending === 'deadlock') {
    const waiting = waitingThreads(execution);
    const threads = waiting.map(({ thread }) => thread);
    const who =
      threads.length > 1
        ? `threads ${threads.slice(0, -1).join(', ')} and ${threads.at(-1)} wait`
        : `thread ${threads[0]} waits`;
    const last = execution.threads.flatMap(({ halt }) => (halt.kind === 'waiting' ? halt.reads : []));
    return { kind: 'deadlock', message: `${who} for ever`, ...steps({ last }), waiting };
  }
  const { quantifier, text } = graph.program.condition as Condition;
  const message = `the condition ${quantifier} (${text.replace(/\s*\n\s*/g, ' ')}) fails`;
  return { kind: 'condition', message, ...steps(), waiting: [], state: finalState(execution) };
}

/** The failure with the shortest past. One that follows from running on after another is none. */
function firstFailure(execution: Execution): { message: string; events: Set<Event> } {
  const { graph } = execution;
  const failures = failedAssertions(execution);
  const [{ thread, assertion, events }] = failures
    .map((failure) => {
      const events = causalPast(graph, graph.threads[failure.thread].slice(0, failure.assertion.events));
      return { ...failure, events, isLate: passesFailure(events, failures) };
    })
    .sort((a, b) => +a.isLate - +b.isLate || a.events.size - b.events.size);
  const { program } = graph;
  const where = `thread ${thread}, line ${lineOf(program, assertion)}`;
  return { message: `${assertion.message} (${where}): ${excerpt(program, assertion.span)}`, events };
}

function undefinedBy(
  { graph, relations }: Execution,
  { name, term }: Axiom,
): { message: string; pair?: Event[] } {
  const { program } = graph;
  const message = `the behaviour is undefined by the model's check '${name}'`;
  if (name !== DATA_RACE || term.sort !== 'relation' || relations.isEmpty(term)) return { message };
  const pair = relations
    .membersOf(term)
    .slice(0, 2)
    .map((id) => graph.events[id] as Located);
  const sites = pair.map((event) => `thread ${event.thread} at line ${lineOf(program, event)}`);
  const [{ location }] = pair;
  const variable = location ? ` on ${cellName(program, location.object, location.index)}` : '';
  return { message: `${message}: ${sites.join(' and ')} race${variable}`, pair };
}

const lineOf = ({ source }: Program, { span }: Pick<Event, 'span'>): number =>
  source.position(span.start).line;
