import type { State } from '../program/state.js';
import type { TmFailure, TmResult, TmTrace } from '../tm/results.js';
import type { Presentation } from './presentation.js';
import { stateLines } from './state-lines.js';
import type { Style } from './style.js';
import { answerTable, paintVerdict, sampleTable, threadList } from './tm-table.js';
import { tmTraceLines } from './tm-trace-lines.js';
import { counted } from './words.js';

const TITLES: Readonly<Record<TmFailure['kind'], string>> = {
  assertion: 'Violation',
  condition: 'Violation',
  deadlock: 'Deadlock',
  capacity: 'Capacity',
  sla: 'Outside SLA',
  tsc: 'Outside TSC',
  opacity: 'Not opaque',
  livelock: 'Livelock',
};

export const TM_PRESENTATION: Presentation<TmResult> = {
  verdict: ({ verdict }) => verdict,
  status({ verdict, incomplete }) {
    if (verdict === 'violated' || verdict === 'deadlock') return 'failed';
    return incomplete.length > 0 ? 'unknown' : 'ok';
  },
  text(results, style) {
    const sections = [
      heading(results, style) + answerTable(results, style),
      results[0].sample ? sampleTable(results, style) : '',
      results.length === 1 ? finalStates(results[0], style) : '',
      notes(results, style),
      ...failures(results, style),
    ];
    return sections.filter(Boolean).join('\n');
  },
};

const hasCondition = ({ quantifier, condition }: TmResult): boolean =>
  quantifier !== 'forall' || condition !== 'true';

function heading(results: readonly TmResult[], style: Style): string {
  const [first] = results;
  const { test, system, verdict, quantifier, condition, sample } = first;
  const on = results.length === 1 ? ` on ${style.bold(system)}: ${paintVerdict(verdict, style)}` : '';
  const asked = hasCondition(first) ? `${quantifier} (${condition})\n` : '';
  return `${style.bold(test)}${on}${sample ? `, from random schedules with seed ${sample.seed}` : ''}\n${asked}\n`;
}

function finalStates(result: TmResult, style: Style): string {
  const { states, slaStates, tscStates, sla, tsc, incomplete } = result;
  if (states.length === 0) return incomplete.length > 0 ? '' : 'No execution reaches a final state.\n';
  const matching = new Set(hasCondition(result) ? result.matching : []);
  const lacks = (
    name: string,
    within: boolean | null,
    allowed: readonly State[],
  ): ((state: State) => string[]) => {
    const keys = new Set(allowed.map((state) => JSON.stringify(state)));
    return (state) => (within === false && !keys.has(JSON.stringify(state)) ? [name] : []);
  };
  const references = [lacks('SLA', sla, slaStates), lacks('TSC', tsc, tscStates)];
  const lines = stateLines(states, (index) => matching.has(index), style).split('\n');
  const marked = states.map((state, index) => {
    const outside = references.flatMap((lacking) => lacking(state));
    return `${lines[index]}${outside.length > 0 ? `  ${style.red(`outside ${outside.join(' and ')}`)}` : ''}\n`;
  });
  const count = counted(states.length, 'final state') + (result.heldUp === null ? ' found' : '');
  return `${count}${matching.size > 0 ? ' (* matches)' : ''}:\n${marked.join('')}`;
}

function notes(results: readonly TmResult[], style: Style): string {
  const [{ slaHeldUp, tscHeldUp, quantifier, hints = [] }] = results;
  const lines = hints.map((hint) => `${style.yellow('Hint:')} ${hint}`);
  if (results.length > 1 && quantifier === 'exists') {
    const systems = results.flatMap(({ system, matching }) => (matching.length > 0 ? system : []));
    lines.push(`The outcome is reached on ${systems.join(', ') || 'none of the schedules that were run'}.`);
  }
  if (slaHeldUp?.length || tscHeldUp?.length) {
    lines.push(
      `Held up by a block that never ends: ${threadList(slaHeldUp)} under SLA, ${threadList(tscHeldUp)} under TSC.`,
    );
  }
  for (const why of new Set(results.flatMap(({ incomplete }) => incomplete))) {
    const systems = results.flatMap(({ system, incomplete }) => (incomplete.includes(why) ? system : []));
    const where = systems.length < results.length ? ` on ${systems.join(', ')}` : '';
    lines.push(`${style.yellow(`Incomplete${where}:`)} ${why}`);
  }
  return lines.map((line) => `${line}\n`).join('');
}

/** Failures that share a trace stand together, and so do systems on which they read alike. */
function failures(results: readonly TmResult[], style: Style): string[] {
  const groups = new Map<string, Map<string, { failure: TmFailure; systems: string[] }>>();
  for (const { system, failures: own } of results) {
    for (const failure of own) {
      const trace = failure.trace ? traceText(failure.trace, style) : '';
      if (!groups.has(trace)) groups.set(trace, new Map());
      const group = groups.get(trace)!;
      const key = failure.kind + failure.message;
      group.set(key, { failure, systems: [...(group.get(key)?.systems ?? []), system] });
    }
  }
  return [...groups].map(([trace, group]) => {
    const titles = [...group.values()].map(({ failure: { kind, message }, systems }) => {
      const title = `${TITLES[kind]}${results.length > 1 ? ` on ${systems.join(', ')}` : ''}:`;
      return `${(kind === 'livelock' ? style.yellow : style.red)(title)} ${message}\n`;
    });
    return titles.join('') + trace;
  });
}

function traceText(trace: TmTrace, style: Style): string {
  const caveat = trace.shortest ? '' : `  ${style.dim('A shorter trace may exist.')}\n`;
  return tmTraceLines(trace, style) + caveat;
}
