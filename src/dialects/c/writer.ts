import type { MemoryOrder } from '../../program/annotation.js';
import {
  ALL_DEPENDENCIES,
  herdComment,
  herdCondition,
  PLAIN_FORMS,
  updateForms,
  type AccessForm,
  type Step,
  type TestPlan,
  type TestWriter,
} from '../test-writer.js';

const updates = (name: string, annotation: string, use?: AccessForm['use']): AccessForm[] => [
  ...updateForms(name, annotation, ['Rlx', 'Acq', 'Rel'], use),
  {
    kind: 'update',
    annotation: `${annotation}Sc`,
    order: 'seq_cst',
    edge: { name, read: 'Sc', write: 'Sc' },
    use,
  },
];

/** C11's accesses, which the portable notation has too. */
export const c11Forms = (): AccessForm[] => [
  ...PLAIN_FORMS,
  { kind: 'read', annotation: 'Rlx', order: 'relaxed' },
  { kind: 'write', annotation: 'Rlx', order: 'relaxed' },
  { kind: 'read', annotation: 'Acq', order: 'acquire' },
  { kind: 'write', annotation: 'Rel', order: 'release' },
  { kind: 'read', annotation: 'Sc', order: 'seq_cst' },
  { kind: 'write', annotation: 'Sc', order: 'seq_cst' },
  ...updates('Rmw', 'X'),
  ...updates('Fetch.Add', 'Add', 'named'),
];

export const C11_ALIASES = { Exch: 'Rmw', A: 'Acq', L: 'Rel' };

/** The name of the local that takes what each step reads. */
export function localsOf(steps: readonly Step[]): string[] {
  let count = 0;
  return steps.map(({ form }) => (form.kind === 'write' ? '' : `r${count++}`));
}

/** What a step stores or adds, as an expression. */
export function operandOf({ form, seen, written, dependency }: Step, locals: readonly string[]): string {
  const value = form.edge?.name === 'Fetch.Add' ? written - seen : written;
  return dependency?.kind === 'data' ? `${value} + (${zeroFrom(locals[dependency.from])})` : `${value}`;
}

export const zeroFrom = (local: string): string => `${local} ^ ${local}`;

export function cWriter(): TestWriter {
  const fence = (order: MemoryOrder): string => `atomic_thread_fence(memory_order_${order});`;
  const fences = {
    FenceSc: fence('seq_cst'),
    FenceAR: fence('acq_rel'),
    FenceAcq: fence('acquire'),
    FenceRel: fence('release'),
  };
  return {
    forms: c11Forms(),
    fences,
    dependencies: ALL_DEPENDENCIES,
    aliases: C11_ALIASES,
    write(plan) {
      const expected = plan.threads.flatMap((steps, thread) =>
        localsOf(steps).flatMap((local, i) => (local ? `${thread}:${local}=${steps[i].seen}` : [])),
      );
      const threads = plan.threads.map((steps, thread) => writeThread(plan, steps, thread, fences));
      return [`C ${plan.name}\n\n${herdComment(plan)}{}\n`, ...threads, herdCondition(expected, plan)].join(
        '\n',
      );
    },
  };
}

function writeThread(
  { locations, threads }: TestPlan,
  steps: readonly Step[],
  thread: number,
  fences: TestWriter['fences'],
): string {
  const isAtomic = (name: string): boolean =>
    threads.flat().some(({ location, form }) => location === name && form.order !== 'plain');
  const parameters = locations
    .filter((name) => steps.some(({ location }) => location === name))
    .map((name) => `${isAtomic(name) ? 'atomic_int' : 'int'} *${name}`);
  const locals = localsOf(steps);
  const lines: string[] = [];
  const late: string[] = [];
  let depth = 1;
  const line = (text: string): number => lines.push('  '.repeat(depth) + text);
  steps.forEach((step, i) => {
    const { fence, dependency } = step;
    // In C a control dependency ends with its `if`, so the rest of the thread goes inside.
    if (dependency?.kind === 'ctrl') {
      line(`if (${locals[dependency.from]} == ${locals[dependency.from]}) {`);
      depth++;
    }
    if (fence !== undefined) line(fences[fence]);
    if (locals[i] && depth > 1) late.push(`  int ${locals[i]} = 0;`);
    line(`${locals[i] && `${depth > 1 ? '' : 'int '}${locals[i]} = `}${accessOf(step, locals)};`);
  });
  while (--depth > 0) line('}');
  return [`P${thread}(${parameters.join(', ')}) {`, ...late, ...lines, '}\n'].join('\n');
}

function accessOf(step: Step, locals: readonly string[]): string {
  const { form, location, dependency } = step;
  const address =
    dependency?.kind === 'addr' ? `${location} + (${zeroFrom(locals[dependency.from])})` : location;
  if (form.order === 'plain') {
    const place = address === location ? `*${address}` : `*(${address})`;
    return form.kind === 'read' ? place : `${place} = ${operandOf(step, locals)}`;
  }
  const order = `memory_order_${form.order}`;
  if (form.kind === 'read') return `atomic_load_explicit(${address}, ${order})`;
  const operation = form.kind === 'write' ? 'store' : form.edge!.name === 'Rmw' ? 'exchange' : 'fetch_add';
  return `atomic_${operation}_explicit(${address}, ${operandOf(step, locals)}, ${order})`;
}
