import type { Execution } from '../../engine/execution.js';
import { Event, OUTERMOST, type Located } from '../../engine/graph/event.js';
import { FinalValues } from '../../engine/graph/final-values.js';
import { Graph } from '../../engine/graph/graph.js';
import { TermEvaluator } from '../../engine/relations/term-evaluator.js';
import { ThreadState } from '../../engine/threads/thread-state.js';
import type { Annotation } from '../../program/annotation.js';
import type { Value } from '../../program/value.js';
import type { Interleaver, Performed, Step } from '../../states/interleaver.js';

/** Runs steps again and records their events, so that a path of states is shown like any other execution. */
export class Replay {
  readonly graph: Graph;

  /** The interleaver must be in its first state. */
  constructor(private readonly interleaver: Interleaver) {
    this.graph = new Graph(interleaver.program, []);
    interleaver.observer = (performed) => this.record(performed);
  }

  /** Gives the events of these steps, in their order. */
  run(steps: readonly Step[]): Event[] {
    const before = this.graph.size;
    for (const { thread, way } of steps) this.interleaver.step(thread, way);
    return this.graph.events.slice(before).filter(({ thread }) => thread >= 0);
  }

  /** The execution so far. `waits` says how each thread that is still running has halted. */
  execution(waits = new Map<number, ThreadState['halt']>()): Execution {
    const { graph, interleaver } = this;
    let failure: Execution['failure'];
    const threads = interleaver.threads.map((automaton, thread) => {
      const local = interleaver.local(thread);
      const state = new ThreadState(thread, [...automaton.registersIn(local)], []);
      const instruction = interleaver.program.threads[thread].code.at(local.pc);
      if (local.status === 'failed' && instruction?.op === 'assert') {
        const { message, span } = instruction;
        const assertion = { message, span, frame: OUTERMOST, events: graph.threads[thread].length };
        state.halt = { kind: 'failed', assertion };
        failure ??= { thread, assertion };
      } else state.halt = waits.get(thread) ?? { kind: 'finished' };
      return state;
    });
    return {
      ending: failure ? 'failed' : waits.size > 0 ? 'deadlock' : 'complete',
      failure,
      graph,
      threads,
      finalValues: new FinalValues(graph, threads),
      relations: new TermEvaluator(graph),
      remarks: [],
      unconstrained: [],
      repeated: false,
    };
  }

  private record({ thread, action, cell, read, written }: Performed): void {
    const { graph } = this;
    if (action.op === 'fence') return graph.add(new Event(thread, undefined, action.annotation, action.span));
    const location = graph.location(cell!.object, cell!.index);
    graph.open(location);
    const { order } = location;
    const isBarrier = graph.program.objects[location.object].kind === 'barrier';
    const newEvent = (annotation: Annotation): Located =>
      new Event(thread, location, annotation, action.span) as Located;
    const addRead = (annotation: Annotation, source: Event): Event => {
      const event = Object.assign(newEvent(annotation), { reads: true, result: source.value });
      graph.add(event);
      graph.setSource(event, source);
      return event;
    };
    const addWrite = (annotation: Annotation, value: Value, partner?: Event): void => {
      const exclusive = action.op === 'storeConditional';
      const event = Object.assign(newEvent(annotation), { writes: true, value, partner, exclusive });
      event.holds = 'holds' in action ? (action.holds ?? 0) : 0;
      if (partner && !exclusive) partner.holds = event.holds;
      graph.add(event);
      graph.place(event, order.length);
    };
    const last = order.at(-1)!;
    if (action.op === 'load') {
      // A thread leaves a barrier by reading the last arrival of its own round, which has `read` arrivals.
      const arrival = isBarrier && read !== 0 && order.findLast((write) => write.thread === thread);
      addRead(
        action.annotation,
        arrival ? order[Math.ceil(arrival.rank / Number(read)) * Number(read)] : last,
      );
    } else if (action.op === 'store') addWrite(action.annotation, written!);
    else if (action.op === 'storeConditional') {
      const reserving = location.reads.findLast((each) => each.thread === thread);
      addWrite(action.annotation, written!, reserving);
    } else if (action.op === 'update') {
      if (written === undefined) addRead(action.conditional!.failure, last);
      else addWrite(action.write, isBarrier ? order.length : written, addRead(action.read, last));
    }
  }
}
