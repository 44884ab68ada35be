import type { Annotation } from '../../program/annotation.js';
import {
  binary,
  constant,
  dependingOn,
  register,
  weakened,
  type Expression,
  type Register,
} from '../../program/expression.js';
import { arithmetic, int } from './arithmetic.js';
import { cellAndValues, type Builtin } from './builtin.js';
import { castTo, type Typed } from './c-type.js';
import type { Cell, ExpressionLowering } from './expression-lowering.js';
import {
  accessAnnotation,
  fenceAnnotation,
  setsOf,
  updateAnnotations,
  type KernelUpdate,
} from './kernel-tags.js';
import { addressOf, type Term } from './syntax.js';
import { update } from './update.js';

const UPDATE_OPERATORS = ['+', '-', '&', '|', '^', '&~'];

const LOCK_READ: Annotation = { order: 'acquire', sets: ['LK', 'LKR'] };
const LOCK_WRITE: Annotation = { order: 'relaxed', sets: ['LK', 'LKW'] };
const UNLOCK: Annotation = { order: 'release', sets: ['UL'] };

function kernelUpdate(
  lowering: ExpressionLowering,
  cell: Cell,
  { read, write, failure, fence }: KernelUpdate,
  change: (old: Typed) => Typed,
  when?: (old: Typed) => Expression,
): ReturnType<typeof update> {
  const { builder } = lowering;
  // The first fence comes before the read that tells whether it should, so the outcome is guessed.
  const guess = fence && when ? register(choose(lowering)) : undefined;
  const emitFence = (): void => {
    if (!fence) return;
    const emit = (): void => builder.emit({ op: 'fence', annotation: fence });
    if (guess) builder.choice(guess, false, emit);
    else emit();
  };
  emitFence();
  const result = update(lowering, cell, { read, write }, change, when && { when, failure });
  if (guess) builder.emit({ op: 'assume', condition: binary('equal', guess, result.succeeded) });
  emitFence();
  return result;
}

function choose({ builder }: ExpressionLowering): Register {
  const chosen = builder.newRegister();
  builder.emit({ op: 'choose', register: chosen });
  return chosen;
}

function takeLock({ builder }: ExpressionLowering, address: Expression): void {
  builder.emit({ op: 'mark', address, annotation: LOCK_READ });
  builder.emit({ op: 'mark', address, annotation: LOCK_WRITE });
}

/** Gives 1 with the events of `yes` or 0 with the event `no`. The model says which is possible. */
function probeLock(yes: string | undefined, no: string): Builtin['lower'] {
  return (lowering, { args }) => {
    const { builder } = lowering;
    const [{ address }] = cellAndValues(lowering, args[0]);
    const [answer, source] = [choose(lowering), builder.newRegister()];
    const probe = (set: string): void =>
      builder.emit({ op: 'mark', address, register: source, annotation: { order: 'relaxed', sets: [set] } });
    builder.assign(source, constant(0));
    builder.choice(
      register(answer),
      false,
      () => (yes ? probe(yes) : takeLock(lowering, address)),
      () => probe(no),
    );
    lowering.control.lockProbe(answer, source);
    return int(register(answer));
  };
}

function operatorOf(lowering: ExpressionLowering, term: Term): string {
  if (term.kind === 'operator' && UPDATE_OPERATORS.includes(term.operator)) return term.operator;
  return lowering.fail(term, `expected one of the operators ${UPDATE_OPERATORS.join(' ')}`);
}

/** What the macros of a `.def` file are made of. */
export function kernelPrimitives(lkmmv2: boolean): Map<string, Builtin> {
  const table = new Map<string, Builtin>();
  const define = (name: string, arity: number, lower: Builtin['lower']): void =>
    void table.set(name, { arity: [arity], lower });
  const operating = (name: string, result: 'none' | 'old' | 'new'): void =>
    define(name, 3, (lowering, { args, tags }) => {
      const [cell, operand] = cellAndValues(lowering, args[0], args[2]);
      const change = (old: Typed): Typed => arithmetic(operatorOf(lowering, args[1]), old, operand);
      const events = updateAnnotations(result === 'none' && !lkmmv2 ? ['noreturn'] : tags, lkmmv2);
      const { old } = kernelUpdate(lowering, cell, events, change);
      if (result === 'none') return undefined;
      // In herd7 the old value too depends on the operand.
      const value = result === 'new' ? castTo(change(old), old.type) : dependingOn(old.value, operand.value);
      return operand.value.kind === 'constant' && result === 'old' ? old : { value, type: old.type };
    });

  define('__load', 1, (lowering, { args, tags }) => {
    const [cell] = cellAndValues(lowering, addressOf(args[0]));
    if (tags[0] !== 'deref' && tags[0] !== 'lderef') return lowering.load(cell, accessAnnotation(tags));
    const loaded = lowering.load(cell, accessAnnotation(['once']));
    lowering.builder.emit({ op: 'fence', annotation: fenceAnnotation(['rb_dep']) });
    return loaded;
  });
  define('__store', 2, (lowering, { args, tags }) => {
    const [cell, value] = cellAndValues(lowering, addressOf(args[0]), args[1]);
    lowering.store(cell, value, accessAnnotation(tags));
  });
  define('__fence', 0, ({ builder }, { tags }) =>
    builder.emit({ op: 'fence', annotation: fenceAnnotation(tags) }),
  );
  define('__xchg', 2, (lowering, { args, tags }) => {
    const [cell, value] = cellAndValues(lowering, args[0], args[1]);
    return kernelUpdate(lowering, cell, updateAnnotations(tags, lkmmv2), () => value).old;
  });
  define('__cmpxchg', 3, (lowering, { args, tags }) => {
    const [cell, expected, value] = cellAndValues(lowering, args[0], args[1], args[2]);
    const matches = (old: Typed): Expression => binary('equal', old.value, castTo(expected, cell.type));
    const { old, succeeded } = kernelUpdate(
      lowering,
      cell,
      updateAnnotations(tags, lkmmv2),
      () => value,
      matches,
    );
    lowering.control.onlyOnSuccess(value.value, succeeded);
    return old;
  });
  operating('__atomic_op', 'none');
  operating('__atomic_op_return', 'new');
  operating('__atomic_fetch_op', 'old');
  const addUnless: Builtin['lower'] = (lowering, { args, tags }) => {
    const [cell, addend, limit] = cellAndValues(lowering, args[0], args[1], args[2]);
    const differs = (old: Typed): Expression => binary('notEqual', old.value, castTo(limit, cell.type));
    const events = updateAnnotations(lkmmv2 ? tags : ['mb'], lkmmv2);
    const { succeeded } = kernelUpdate(
      lowering,
      cell,
      events,
      (old) => arithmetic('+', old, addend),
      differs,
    );
    lowering.control.onlyOnSuccess(addend.value, succeeded);
    return int(succeeded);
  };
  define('__atomic_add_unless', 3, addUnless);
  // Older macro files count on its being built in.
  if (!lkmmv2) define('atomic_add_unless', 3, addUnless);
  define('__lock', 1, (lowering, { args }) =>
    takeLock(lowering, cellAndValues(lowering, args[0])[0].address),
  );
  define('__unlock', 1, (lowering, { args }) => {
    const [{ address }] = cellAndValues(lowering, args[0]);
    lowering.builder.emit({ op: 'mark', address, annotation: UNLOCK });
  });
  define('__trylock', 1, probeLock(undefined, 'LF'));
  define('__islocked', 1, probeLock('RL', 'RU'));
  table.set('__srcu', { arity: [1, 2], lower: srcu });
  return table;
}

const srcu: Builtin['lower'] = (lowering, { args, tags, at }) => {
  const [cell, ...given] = cellAndValues(lowering, args[0], ...args.slice(1));
  // Each srcu_read_lock() gives a value of its own, which its unlock must pass back.
  const cookie = tags[0] === 'srcu-lock' ? constant(lowering.builder.span.start + at) : undefined;
  lowering.builder.emit({
    op: 'mark',
    address: weakened(cell.address, 'none'),
    value: given.length > 0 ? weakened(given[0].value, 'none') : cookie,
    annotation: { order: 'relaxed', sets: ['SRCU', ...setsOf(tags)] },
  });
  return int(cookie ?? constant(0));
};
