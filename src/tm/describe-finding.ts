import { stateOf } from './final-states.js';
import type { FailureKind, Finding } from './findings.js';
import { Machine, type Move, type Setup } from './machine/machine.js';
import { RunMonitor } from './opacity/run-monitor.js';
import { Replay } from './replay.js';
import type { TmFailure } from './results.js';
import { isContention } from './search/livelock.js';

const MOST_TRACE_STEPS = 20_000;

/** Replays a finding, to say in words what goes wrong and how. */
export function describeFinding(
  setup: Setup,
  kind: FailureKind,
  finding: Finding,
  traced: boolean,
): TmFailure {
  const { moves, loop = [], shortest } = finding;
  const machine = new Machine(setup, (world) => new RunMonitor(world, kind === 'opacity' ? Infinity : 0));
  const kept = traced && moves.length + loop.length <= MOST_TRACE_STEPS;
  const replay = new Replay(machine, kept);
  for (const move of moves) replay.take(move);

  const state = ['condition', 'sla', 'tsc'].includes(kind) && stateOf(setup.program, machine.observe());
  const ending =
    state &&
    `It ends with ${Object.entries(state)
      .map((binding) => binding.join('='))
      .join(' ')}`;
  const { condition } = setup.program;
  const messages: Record<FailureKind, () => string> = {
    assertion: () => describeAssertion(replay),
    condition: () => `${ending}, against ${condition!.quantifier} (${condition!.text}).`,
    sla: () => `${ending}, which SLA does not allow.`,
    tsc: () => `${ending}, which TSC does not allow.`,
    opacity: () => machine.observer.reason!,
    deadlock: () => describeTrap(replay, loop, setup.capacity),
    capacity: () => describeTrap(replay, loop, setup.capacity),
    livelock: () => describeLivelock(replay, loop),
  };
  const message = messages[kind]();

  const { initial, steps } = replay;
  const trace = { initial, steps, ...(loop.length > 0 && { loop: steps.length - loop.length }), shortest };
  return { kind, message, ...(kept && { trace }), ...(state && { state }) };
}

function describeAssertion(replay: Replay): string {
  const { machine } = replay;
  const thread = machine.threads.find((each) => machine.failed(each))!;
  replay.remark(thread, 'control', machine.fault(thread));
  return `Thread ${thread}, line ${machine.lineOf(thread)}: ${machine.fault(thread)}.`;
}

function describeTrap(replay: Replay, loop: readonly Move[], capacity: number): string {
  const { machine } = replay;
  const fates = new Map<number, string>();
  for (const thread of machine.threads) {
    if (machine.finished(thread)) continue;
    const at = `at line ${machine.lineOf(thread)}`;
    if (loop.some((move) => move.thread === thread)) fates.set(thread, `${at} loops for ever`);
    else {
      const wait = replay.waitOf(thread);
      replay.remark(thread, 'wait', wait);
      fates.set(thread, `${at} ${wait}`);
    }
  }
  const unit = machine.system.speculation?.capacityUnit ?? 'line';
  const room = `${capacity} ${unit}${capacity === 1 ? '' : 's'}`;
  for (const move of loop) {
    replay.take(move);
    for (const { thread, cause, by } of machine.outcome.aborts) {
      const block = `in the block at line ${machine.lineOf(thread)}`;
      if (cause === 'capacity') fates.set(thread, `${block} can never fit in ${room}`);
      else if (cause === 'conflict') fates.set(thread, `${block} keeps being aborted by thread ${by}`);
    }
  }
  return `It cannot finish: ${[...fates].map(([thread, fate]) => `thread ${thread} ${fate}`).join('; ')}.`;
}

function describeLivelock(replay: Replay, loop: readonly Move[]): string {
  const victims = new Set<number>();
  for (const move of loop) {
    replay.take(move);
    for (const { thread } of replay.machine.outcome.aborts.filter(isContention)) victims.add(thread);
  }
  const [last, ...others] = [...victims].sort((a, b) => b - a);
  if (others.length === 0) return `Thread ${last} can be aborted for ever, while nothing commits.`;
  return `Threads ${others.reverse().join(', ')} and ${last} can abort each other for ever.`;
}
