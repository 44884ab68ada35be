import { bottoms, components, forEachEdge, Tour } from './components.js';
import { MEMORY_EFFECT, NO_EFFECT, type Step } from './interleaver.js';
import { contains, loopsOf, type Loop } from './loops.js';
import type { StateSearch } from './state-search.js';

/** An execution that never ends: the steps of `stem`, and then those of `cycle` again and again. */
export interface Lasso {
  readonly stem: readonly Step[];
  readonly cycle: readonly Step[];
  /** The threads that never leave a loop, and that loop. */
  readonly waiting: readonly { readonly thread: number; readonly loop: Loop }[];
  /** A thread that gets through its waits on each turn of the cycle. */
  readonly passing: number | undefined;
}

/** The questions about endless executions, on the complete graph of a search. */
export class Liveness {
  private readonly loops: readonly (readonly Loop[])[];
  /** The spurious failures. Nothing may count on one, and they do not go on for ever. */
  private readonly spurious: Uint8Array;
  private readonly component: Int32Array;

  constructor(private readonly search: StateSearch) {
    const { graph, interleaver } = search;
    this.loops = interleaver.program.threads.map(({ code }) => loopsOf(code));
    this.spurious = this.edgesWhere(({ way }) => way === 'spurious');
    this.component = components(graph, this.spurious);
  }

  /**
   * A set of states that no step leaves, and in which some thread waits. All wait if no step there has
   * the `leastEffect`. Otherwise those wait that stay in a loop which has an exit.
   */
  deadlock(leastEffect = MEMORY_EFFECT): Lasso | undefined {
    const { graph, interleaver } = this.search;
    for (const states of bottoms(graph, this.component, this.spurious)) {
      this.search.enter(states[0]);
      const statuses = interleaver.threads.map((_, thread) => interleaver.local(thread).status);
      // To wait for a thread that has failed, or whose assumption is false, is no deadlock.
      if (statuses.includes('failed') || statuses.includes('stopped')) continue;
      const steps = this.stepsFrom(states);
      const isIdle = steps.every(({ effect }) => effect < leastEffect);
      const waiting = this.runningIn(states[0])
        .map((thread) => ({ thread, loop: this.loopAround(thread, steps) }))
        .filter(({ loop }) => isIdle || loop.hasExit);
      if (waiting.length > 0) return this.lasso(states[0], this.component, this.spurious, waiting);
    }
    return undefined;
  }

  /** Whether some execution in which every thread keeps running changes memory for ever. */
  isEndless(): boolean {
    return (
      this.fairCycle(this.component, this.spurious, ({ effect }) => effect === MEMORY_EFFECT) !== undefined
    );
  }

  /** An execution in which every thread keeps running, and one never leaves a loop that has an exit. */
  starvation(): Lasso | undefined {
    const { graph } = this.search;
    for (const [thread, loops] of this.loops.entries()) {
      for (const loop of loops.filter(({ hasExit }) => hasExit)) {
        const endless = loops.filter((inner) => !inner.hasExit && contains(loop, inner));
        const waits = (step: Step): boolean =>
          contains(loop, step) && !endless.some((inner) => contains(inner, step));
        const banned = this.edgesWhere(
          (step) => step.way === 'spurious' || (step.thread === thread && !waits(step)),
        );
        const component = components(graph, banned);
        const start = this.fairCycle(component, banned, (step) => step.thread === thread);
        if (start !== undefined) return this.lasso(start, component, banned, [{ thread, loop }]);
      }
    }
    return undefined;
  }

  /** The innermost loop that holds all of a thread's steps among these, which form cycles. */
  private loopAround(thread: number, steps: readonly Step[]): Loop {
    const own = steps.filter((step) => step.thread === thread);
    return this.loops[thread].find((loop) => own.every((step) => contains(loop, step)))!;
  }

  /** The nearest state of a component that has a wanted step, and a step of every thread that is running. */
  private fairCycle(
    component: Int32Array,
    banned: Uint8Array,
    isWanted: (step: Step) => boolean,
  ): number | undefined {
    const { graph } = this.search;
    const forEachInnerEdge = (visit: (step: Step, own: number) => void): void =>
      forEachEdge(graph, (edge, from) => {
        if (!banned[edge] && component[graph.target(edge)] === component[from])
          visit(graph.transition(edge), component[from]);
      });
    const isCandidate = new Uint8Array(graph.size);
    forEachInnerEdge((step, own) => isWanted(step) && (isCandidate[own] = 1));
    // One thread at a time, so that the memory does not grow with their number.
    const moves = new Uint8Array(graph.size);
    for (let thread = 0; thread < this.loops.length && isCandidate.includes(1); thread++) {
      moves.fill(0);
      forEachInnerEdge((step, own) => step.thread === thread && (moves[own] = 1));
      forEachEdge(graph, (edge, from) => {
        if (graph.transition(edge).thread === thread && !moves[component[from]])
          isCandidate[component[from]] = 0;
      });
    }
    const start = component.findIndex((own) => isCandidate[own] === 1);
    return start < 0 ? undefined : start;
  }

  /** Its cycle has a step of each running thread. */
  private lasso(start: number, component: Int32Array, banned: Uint8Array, waiting: Lasso['waiting']): Lasso {
    const { graph } = this.search;
    const tour = new Tour(graph, component, start, banned);
    const members: number[] = [];
    component.forEach((own, state) => own === component[start] && members.push(state));
    const steps = this.stepsFrom(
      members,
      (edge) => !banned[edge] && component[graph.target(edge)] === component[start],
    );
    // A step that lies in no loop with an exit, and changes memory, shows that its thread gets through.
    const progress = steps.find(
      (step) => step.effect !== NO_EFFECT && !this.loopAround(step.thread, [step]).hasExit,
    );
    if (progress) tour.include((step) => step === progress);
    for (const thread of this.runningIn(start)) tour.include((step) => step.thread === thread);
    return { stem: graph.pathTo(start), cycle: tour.close(), waiting, passing: progress?.thread };
  }

  private runningIn(state: number): number[] {
    const { interleaver } = this.search;
    this.search.enter(state);
    return interleaver.threads.map((_, thread) => thread).filter(interleaver.isRunning);
  }

  /** Each distinct one once. */
  private stepsFrom(
    states: readonly number[],
    counts = (edge: number): boolean => !this.spurious[edge],
  ): Step[] {
    const { graph } = this.search;
    const steps = new Set<Step>();
    for (const state of states)
      for (let edge = graph.firstEdge(state); edge < graph.firstEdge(state + 1); edge++)
        if (counts(edge)) steps.add(graph.transition(edge));
    return [...steps];
  }

  private edgesWhere(holds: (step: Step) => boolean): Uint8Array {
    const { graph } = this.search;
    return new Uint8Array(graph.edges).map((_, edge) => +holds(graph.transition(edge)));
  }
}
