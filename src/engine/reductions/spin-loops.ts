// An iteration that the model cannot tell from its absence is a spin. Every execution that goes on after
// one has a twin without it, so the thread stops there, waiting. docs/engine.md gives the argument.
import { isPlain, NO_DEPENDENCIES, type Event, type Located } from '../graph/event.js';
import { ATOMIC_READ, ATOMIC_WRITE, PLAIN_READ, PLAIN_WRITE } from '../search/learned.js';
import { chosen, type Datum } from '../threads/datum.js';
import type { ThreadRun } from '../threads/thread-run.js';
import { DISCARDED, type Halt } from '../threads/thread-state.js';
import type { Visit } from '../threads/visit.js';
import { refuteAssertionsSince } from './deferred-assertions.js';
import { isIdleSince, leavesNoTrace } from './idle-iterations.js';

/**
 * Says what the iterations since some earlier visit amount to, or else halts the thread.
 * A `kept spin` changed nothing, but an execution may need it all the same.
 */
export function judgeIteration(
  run: ThreadRun,
  now: Visit,
  earlier: readonly Visit[],
): 'has effects' | 'kept spin' | undefined {
  const { dropsReads, dropsLockWaits } = run.context.settings.spins;
  if (!dropsReads) {
    const events = run.events.slice(earlier[0].events);
    if (!dropsLockWaits || events.length !== 1 || !events[0].awaitsLock) return 'has effects';
    earlier = earlier.slice(0, 1);
  }
  let nearest: Datum = 0;
  for (let i = earlier.length - 1; i >= 0; i--) {
    const idle = isIdleSince(run, earlier[i], now);
    if (idle !== 0) nearest = chosen(idle, i + 1, nearest);
  }
  if (nearest === 0) return 'has effects';
  const which = run.need(nearest, () => [0, ...earlier.map((_, i) => i + 1)], NO_DEPENDENCIES);
  if (which === undefined) return undefined;
  if (typeof which !== 'number' || which === 0) return 'has effects';
  const start = earlier[which - 1];
  const left = leavesNoTrace(run, start, now);
  if (!left) {
    now.idleSince = start;
    return 'has effects';
  }
  refuteAssertionsSince(run, left.from.events);
  const spin = run.events.slice(start.events);
  const keptSpins = withSpinKept(run, run.events.slice(left.from.events, left.to.events));
  if (keptSpins) {
    run.state.note({ keptSpins });
    return 'kept spin';
  }
  const writeBack = forwardableWrite(run, spin);
  const forwards = writeBack && run.choose();
  if (run.halted) return undefined;
  if (!forwards) return run.halt(haltAfter(run, start, spin));
  run.state.note({ forwarding: writeBack });
  return 'kept spin';
}

function haltAfter({ state, events, span }: ThreadRun, start: Visit, spin: readonly Event[]): Halt {
  const { spuriousFailures, lastSpuriousAt, forwarded } = state.history;
  // After a failure for no reason, the same try can succeed, and another execution has it do so.
  if (spuriousFailures > start.spuriousFailures) {
    const isLastStep =
      events.length - lastSpuriousAt <= 1 && state.failedStores.at(-1)?.events === lastSpuriousAt;
    return { kind: 'discarded', atChoice: isLastStep && !events[lastSpuriousAt]?.writes };
  }
  if (state.tentative === 'mustEnd' || (forwarded && spin.includes(forwarded))) return DISCARDED;
  const reads = spin.filter((event): event is Located => event.reads && event.holds === 0);
  return { kind: 'waiting', reads, span, since: start.graphSize };
}

/**
 * A race may lie in a spin. It takes one event of this thread, so only the spins around that event are
 * needed: the thread goes on for as long as all the spins that it has kept share an event that may race.
 */
function withSpinKept(run: ThreadRun, spin: readonly Event[]): (readonly Event[])[] | undefined {
  const { keeps, keptNests } = run.context.settings.spins;
  if (keeps === 'none') return undefined;
  const needed = keeps === 'all' ? spin : spin.filter((event) => mayRace(run, event, spin));
  if (needed.length === 0) return undefined;
  const nests = [...run.state.history.keptSpins];
  const around = nests.findIndex((nest) => nest.some((event) => needed.includes(event)));
  if (around >= 0) nests[around] = nests[around].filter((event) => needed.includes(event));
  else nests.push(needed);
  return nests.length <= keptNests ? nests : undefined;
}

function mayRace({ context }: ThreadRun, event: Event, spin: readonly Event[]): boolean {
  const { location, writes, contested } = event;
  if (!location) return false;
  if (!location.owner || !location.cell)
    return context.facts.some((facts) => facts.mayAccessPlainly(location));
  if (contested) return true;
  // The causal search offers a spin's only read every later write, and so meets any that contests it.
  const reads = spin.filter((each) => each.reads);
  const meetsWrites = context.settings.findsContests && reads.length === 1 && reads[0].location === location;
  const plain = (meetsWrites ? 0 : PLAIN_WRITE) | (writes ? PLAIN_READ : 0);
  const atomic = (meetsWrites ? 0 : ATOMIC_WRITE) | (writes ? ATOMIC_READ : 0);
  return !context.learned.assumeAbsent(location.cell, isPlain(event) ? plain | atomic : plain);
}

/**
 * Some models let a thread read its own write-back early, which is weaker than reading the write before
 * it. If the write-back is all that the spin reads, reading it again only spins again.
 */
function forwardableWrite({ context }: ThreadRun, spin: readonly Event[]): Located | undefined {
  if (!context.settings.spins.forwardsWriteBacks) return undefined;
  const write = spin.findLast(({ partner, holds }) => partner && holds === 0) as Located | undefined;
  const isAlone = spin.every(
    (event) => !event.reads || event === write?.partner || write?.partner?.pieces.includes(event),
  );
  return isAlone ? undefined : write;
}
