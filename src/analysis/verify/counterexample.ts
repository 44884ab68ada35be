import type { Axiom } from '../../cat/axiom.js';
import type { FittedModel } from '../../engine/consistency/compiled-model.js';
import type { Event, Located } from '../../engine/graph/event.js';
import type { Execution } from '../../engine/execution.js';
import type { Condition } from '../../program/program.js';
import { locationName } from '../witness/location-name.js';
import { causalPast, failedAssertions, passesFailure, type FailedAssertion } from '../witness/causal-past.js';
import { placeOf, whereIs } from '../compiled/call-stack.js';
import { libraryLabel } from '../compiled/library-steps.js';
import { MemoryNames } from '../compiled/memory-names.js';
import { failureText, racedName, stacksOf } from '../compiled/program-errors.js';
import { verbOf } from '../races/race-words.js';
import { DATA_RACE } from '../races/racing-pairs.js';
import type { Counterexample, Trace } from '../results.js';
import { finalState } from '../check/state-table.js';
import { withFailedStores } from '../witness/failed-stores.js';
import { traceOf, type TraceOptions } from '../witness/trace.js';
import { waitingThreads } from './waiting.js';

/** The kernel's model only flags a race, but it promises nothing of a racy execution either. */
export const isUndefining = ({ role, name }: Axiom): boolean => role !== 'flag' || name === DATA_RACE;

/** An execution in which an assertion fails, the behaviour is undefined, threads deadlock, or else the condition fails. */
export function counterexampleOf(execution: Execution, model: FittedModel): Counterexample {
  const { ending, graph, remarks } = execution;
  const { program } = graph;
  const first = ending === 'failed' ? firstFailure(execution) : undefined;
  const check = remarks.find(isUndefining);
  // In C, a race is why what follows it goes wrong. A use after free is a race too, but has the better name.
  const failure = program.procedures && check && !first?.assertion.memory?.object?.ended ? undefined : first;
  const about = failure?.assertion.memory?.object;
  const names = program.procedures && new MemoryNames(graph, execution.threads, about);
  const steps = (options?: TraceOptions): Trace => {
    const indexed = traceOf(execution, model, { ...options, names, about });
    const { trace, reordered, stale } = indexed;
    return { witness: withFailedStores(execution, indexed, options?.events), trace, reordered, stale };
  };
  if (failure) {
    const { thread, assertion, events, last } = failure;
    const what = names ? failureText(names, assertion) : assertion.message;
    return {
      kind: 'assertion',
      message: `${what} (thread ${thread}, ${whereIs(program, assertion)}): ${placeOf(program, assertion).text}`,
      ...steps({ events, last }),
      waiting: [],
      ...(names && { stacks: stacksOf(program, [{ ...assertion, thread }]) }),
    };
  }
  if (check) {
    const { message, pair } = undefinedBy(execution, check, names);
    return {
      kind: 'undefined',
      message,
      ...steps(pair && { events: causalPast(graph, pair), last: pair }),
      waiting: [],
      ...(names && pair && { stacks: stacksOf(program, pair) }),
    };
  }
  if (ending === 'deadlock') {
    const waiting = waitingThreads(execution, names);
    const threads = waiting.map(({ thread }) => thread);
    const who =
      threads.length > 1
        ? `threads ${threads.slice(0, -1).join(', ')} and ${threads.at(-1)} wait`
        : `thread ${threads[0]} waits`;
    const last = execution.threads.flatMap(({ halt }) => (halt.kind === 'waiting' ? halt.reads : []));
    return { kind: 'deadlock', message: `${who} for ever`, ...steps({ last }), waiting };
  }
  const { quantifier, text } = program.condition as Condition;
  const message = `the condition ${quantifier} (${text.replace(/\s*\n\s*/g, ' ')}) fails`;
  return { kind: 'condition', message, ...steps(), waiting: [], state: finalState(execution) };
}

/** The failure with the shortest past. One that follows from running on after another is none. */
function firstFailure(execution: Execution): FailedAssertion & { events: Set<Event>; last: Event[] } {
  const { graph } = execution;
  const failures = failedAssertions(execution);
  const [first] = failures
    .map((failure) => {
      const own = graph.threads[failure.thread].slice(0, failure.assertion.events);
      const access = own.at(-1);
      const last = failure.assertion.memory && access?.span === failure.assertion.span ? [access] : [];
      // A write after a release reads nothing from it, and yet the release is what makes it wrong.
      const release = last.flatMap(({ location, rank }) => location?.order[rank - 1] ?? []);
      const events = causalPast(graph, [...own, ...release.filter(({ lifetime }) => lifetime === 'end')]);
      return { ...failure, events, last, isLate: passesFailure(events, failures) };
    })
    .sort((a, b) => +a.isLate - +b.isLate || a.events.size - b.events.size);
  return first;
}

function undefinedBy(
  { graph, relations, race }: Execution,
  { name, term }: Axiom,
  names: MemoryNames | undefined,
): { message: string; pair?: Event[] } {
  const { program } = graph;
  const message = `the behaviour is undefined by the model's check '${name}'`;
  if (name !== DATA_RACE || term.sort !== 'relation' || (!race && relations.isEmpty(term)))
    return { message };
  const ids = race?.map(({ id }) => id) ?? relations.membersOf(term).slice(0, 2);
  const pair = ids.map((id) => graph.events[id] as Located);
  if (names) {
    const [a, b] = pair.map((event) => {
      const kind = !event.writes ? 'read' : event.reads || event.partner ? 'update' : 'write';
      const verb = verbOf({ kind, label: libraryLabel(graph, event) ?? '' });
      return `thread ${event.thread} ${verb} it at ${whereIs(program, event)}`;
    });
    return { message: `data race on ${racedName(names, pair)}: ${a}, and ${b}`, pair };
  }
  const sites = pair.map((event) => `thread ${event.thread} at ${whereIs(program, event)}`);
  const [{ location }] = pair;
  const variable = location ? ` on ${locationName(program, location)}` : '';
  return { message: `${message}: ${sites.join(' and ')} race${variable}`, pair };
}
